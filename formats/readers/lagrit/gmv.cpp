#include "formats/readers/lagrit/gmv.h"

#include <bit>

#include "formats/readers/lagrit/words.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {
namespace {

class TextFields {
 public:
  explicit TextFields(const SourceText& source) : words_(source) {
    words_.next_line();
    if (words_.word() != "gmvinput") fail("a GMV file starts with the word gmvinput");
    words_.word();
  }

  std::string_view word() { return words_.flowing().word(); }
  double number() { return words_.flowing().number(); }
  std::size_t count(std::size_t least, std::size_t most) {
    return words_.flowing().count(least, most);
  }
  bool at_end() { return words_.at_end(); }
  [[noreturn]] void fail(std::string message) const { words_.fail(std::move(message)); }

 private:
  Words words_;
};

/// After "gmvinput", a word such as "ieeei4r8" gives the bytes of a whole and of a real number.
class BinaryFields {
 public:
  explicit BinaryFields(const InputFile& file) : file_(file) {
    word();
    const std::string_view kind = word();
    has_long_counts_ = kind.find("i8") != std::string_view::npos;
    has_doubles_ = kind.ends_with("r8");
  }

  std::string_view word() {
    const std::string_view text = take(8);
    return trimmed(text.substr(0, text.find('\0')));
  }
  double number() {
    const double value = has_doubles_ ? take<double>() : take<float>();
    if (!(std::abs(value) <= largest_size)) fail("a coordinate is not finite, or is too large");
    return value;
  }
  std::size_t count(std::size_t least, std::size_t most) {
    const std::size_t value = has_long_counts_ ? take<std::uint64_t>() : take<std::uint32_t>();
    if (value < least || value > most)
      fail(fmt::format("expected a little-endian number from {} to {}", least, most));
    return value;
  }
  bool at_end() const { return at_ == file_.bytes.size(); }
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(fmt::format("{}, before byte {}", message, at_), {file_.name});
  }

 private:
  std::string_view take(std::size_t size) {
    if (file_.bytes.size() - at_ < size) fail("the file ends sooner than its header says");
    at_ += size;
    return std::string_view(file_.bytes).substr(at_ - size, size);
  }
  template <class Number>
  Number take() {
    std::array<char, sizeof(Number)> bytes{};
    std::ranges::copy(take(bytes.size()), bytes.begin());
    return std::bit_cast<Number>(bytes);
  }

  const InputFile& file_;
  std::size_t at_ = 0;
  bool has_long_counts_ = false;
  bool has_doubles_ = false;
};

template <class Fields>
std::vector<Vec3> read_nodes(Fields& fields) {
  std::string_view word = fields.word();
  while (word != "nodes" && word != "nodev") word = fields.word();
  const std::size_t count = fields.count(0, most_nodes);
  std::vector<Vec3> nodes;
  while (nodes.size() < count) {
    nodes.push_back(word == "nodev" ? Vec3{fields.number(), fields.number(), fields.number()}
                                    : Vec3{fields.number(), 0, 0});
  }
  for (int axis = 1; axis < 3 && word == "nodes"; ++axis) {
    for (Vec3& node : nodes) node[axis] = fields.number();
  }
  return nodes;
}

template <class Fields>
MeshObject read_mesh(Fields fields) {
  MeshObject mesh{read_nodes(fields)};
  if (fields.word() != "cells") fields.fail("expected the word cells");
  for (std::size_t left = fields.count(0, 10 * most_nodes); left > 0; --left) {
    const std::string name(fields.word());
    const std::optional<ElementKind> kind = element_kind(name);
    if (!kind)
      fields.fail(fmt::format("deckmesh does not read cells of the kind '{}'", printable(name)));
    std::vector<Index> nodes(fields.count(kind->size, kind->size));
    for (Index& node : nodes) node = static_cast<Index>(fields.count(1, mesh.nodes.size()) - 1);
    mesh.add(*kind, std::move(nodes));
  }
  mesh.may_have_interfaces = !fields.at_end() && fields.word() != "endgmv";
  return mesh;
}

}  // namespace

bool is_binary_gmv(const InputFile& file) {
  return file.bytes.starts_with("gmvinputie");
}

MeshObject read_binary_gmv(const InputFile& file) {
  return read_mesh(BinaryFields(file));
}

MeshObject read_gmv(const SourceText& source) {
  return read_mesh(TextFields(source));
}

}  // namespace deckmesh::lagrit
