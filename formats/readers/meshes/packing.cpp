#include "formats/readers/meshes/packing.h"

#include "formats/common/output/bytes.h"

namespace deckmesh::meshes {
namespace {

/// Goes through all that is passed. `Bytes` either writes or fills each stretch that it is given.
template <class Bytes>
class Walk {
 public:
  explicit Walk(Bytes bytes) : bytes_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (pass(values), ...);
  }

 private:
  /// A unit may hold its name by address, since both processes have it at the same one.
  template <class Value>
  void pass(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes_(&value, sizeof value);
    } else {
      std::size_t size = value.size();
      pass(size);
      value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
        if (size > 0) bytes_(value.data(), size * sizeof value[0]);
      } else {
        for (auto& item : value) pass(item);
      }
    }
  }
  void pass(Polyline& line) { pass(line.points); }
  void pass(Tag& tag) { (*this)(tag.key, tag.value); }
  void pass(Diagnostic& said) {
    (*this)(said.severity, said.message, said.location.file, said.location.line, said.left_out);
  }
  void pass(Piece& piece) {
    (*this)(piece.name, piece.material.name, piece.material.colour, piece.mesh.vertices,
            piece.mesh.triangles, piece.lines, piece.slack);
  }
  void pass(Form& form) { (*this)(form.name, form.pieces); }
  void pass(Placement& placement) {
    (*this)(placement.form, placement.name, placement.map, placement.slack,
            placement.attributes.tags, placement.attributes.groups, placement.density,
            placement.formula, placement.stated_slack);
  }
  void pass(Contents& contents) {
    std::vector<std::string> lost(contents.lost.begin(), contents.lost.end());
    (*this)(contents.forms, contents.placements, contents.unit, contents.usual_unit,
            contents.is_single_precision, lost, contents.diagnostics, contents.other_files);
    contents.lost.insert(lost.begin(), lost.end());
  }

  Bytes bytes_;
};

}  // namespace

std::string packed(Contents contents) {
  std::string bytes;
  Walk walk([&](const void* from, std::size_t size) {
    bytes.append(static_cast<const char*>(from), size);
  });
  walk(contents);
  return bytes_of(bytes.size()) + bytes;
}

std::optional<Contents> unpacked(std::string_view bytes) {
  constexpr std::size_t prefix = sizeof(std::size_t);
  if (!bytes.starts_with(bytes_of(bytes.size() - prefix))) return std::nullopt;
  bytes.remove_prefix(prefix);
  Walk walk([&](void* to, std::size_t size) {
    bytes.remove_prefix(bytes.copy(static_cast<char*>(to), size));
  });
  Contents contents;
  walk(contents);
  return contents;
}

}  // namespace deckmesh::meshes
