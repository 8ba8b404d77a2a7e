#include <fmt/format.h>

#include "formats/common/input/numbers.h"
#include "formats/readers/meshes/apart.h"
#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/gltf/accessors.h"
#include "formats/readers/meshes/gltf/primitives.h"
#include "formats/readers/meshes/placement_count.h"
#include "formats/readers/meshes/scanning.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace gltf {
namespace {

/// Any of the three may be empty.
Frame map_of(std::span<const double> shift, std::span<const double> turn,
             std::span<const double> scale) {
  Frame map;
  if (turn.size() == 4) {
    const auto [x, y, z, w] = std::array{turn[0], turn[1], turn[2], turn[3]};
    // The quaternion is of length 1 only to its digits.
    const double square = x * x + y * y + z * z + w * w;
    const double k = square > 0 ? 2 / square : 0;
    map.x = {1 - k * (y * y + z * z), k * (x * y + z * w), k * (x * z - y * w)};
    map.y = {k * (x * y - z * w), 1 - k * (x * x + z * z), k * (y * z + x * w)};
    map.z = {k * (x * z + y * w), k * (y * z - x * w), 1 - k * (x * x + y * y)};
  }
  if (scale.size() == 3) map = {{}, scale[0] * map.x, scale[1] * map.y, scale[2] * map.z};
  if (shift.size() == 3) map.origin = {shift[0], shift[1], shift[2]};
  return map;
}

Frame map_of(const Json& node) {
  const auto numbers = [&](std::string_view key, std::size_t count) {
    std::vector<double> found = numbers_in(node, key);
    if (!found.empty() && found.size() != count)
      refuse(fmt::format("the {} of a node must have {} numbers", key, count));
    return found;
  };
  const std::vector<double> m = numbers("matrix", 16);
  if (m.empty())
    return map_of(numbers("translation", 3), numbers("rotation", 4), numbers("scale", 3));
  return {{m[12], m[13], m[14]}, {m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}};
}

/// Whether a program that holds single precision would print this number.
bool may_be_single(double value) {
  if (std::abs(value) > 1e30) return false;
  const auto single = static_cast<float>(value);
  return single == value || parse_number(fmt::format("{}", single)) == value ||
         parse_number(fmt::format("{:.9g}", single)) == value;
}

/// The tags and the material in a file of ours.
void read_extras(const Json& extras, Placement& placement) {
  const Json& tags = field(extras, "tags");
  for (auto tag = tags.begin(); tags.is_object() && tag != tags.end(); ++tag) {
    // To the library, a single value is a list of one.
    for (const Json& value : tag.value()) {
      if (value.is_string()) placement.attributes.tags.push_back({tag.key(), value});
    }
  }
  if (const Json& density = field(extras, "density"); density.is_number() && density >= 0)
    placement.density = density.get<double>();
  if (field(extras, "object").is_null()) return;
  placement.formula = text_in(extras, "formula");
  if (const Json& slack = field(extras, "slack"); slack.is_number() && slack > 0 && slack < 1e9)
    placement.stated_slack = slack.get<double>();
}

class SceneReader {
 public:
  SceneReader(Document& document, const std::string& name) : document_(document), source_{name} {}

  Contents read() {
    const Json& root = document_.root();
    if (field(root, "asset").is_null()) refuse("this JSON is no glTF, as it has no 'asset'");
    name_extensions();
    if (!field(root, "animations").empty()) contents_.lost.insert("animations");
    const Json roots = root_nodes();
    for (const Json& number : roots) count(document_.entry("nodes", number));
    for (const Json& number : roots) {
      const Json& node = document_.entry("nodes", number);
      if (roots.size() == 1) contents_.unit = unit_named(text_in(field(node, "extras"), "unit"));
      // A lone root is the file itself, and no group.
      add_node(node, {.map = from_y_up}, roots.size() > 1, 0);
    }
    if (field(root, "nodes").empty()) {
      for (const Json& mesh : field(root, "meshes"))
        contents_.placements.push_back({.form = form_number(mesh, {}), .map = from_y_up});
    }
    for (Placement& placement : contents_.placements) {
      // Within a kilometre, a model may have been through single precision before it was moved.
      if (has_double_shifts_ && magnitude(placement.map.origin) > 1000) placement.slack = 0;
    }
    contents_.set_slack(nullptr);
    return std::move(contents_);
  }

 private:
  void name_extensions() {
    const Json& required = field(document_.root(), "extensionsRequired");
    for (const Json* list : {&required, &field(document_.root(), "extensionsUsed")}) {
      for (const Json& entry : *list) {
        const std::string name = entry.is_string() ? printable(entry.get<std::string>()) : "";
        if (name == "EXT_mesh_gpu_instancing" || name == "KHR_mesh_quantization" ||
            name == "KHR_draco_mesh_compression" || name.ends_with("_meshopt_compression"))
          continue;
        const auto is_about = [&](std::string_view word) { return name.find(word) != name.npos; };
        if (list == &required && !is_about("_material") && !is_about("_texture") &&
            !is_about("_light")) {
          contents_.leave_out(
              fmt::format("the file needs the extension {}; what that adds is left out", name),
              source_);
        } else {
          contents_.lost.insert("the extension " + name);
        }
      }
    }
  }

  /// Those of the default scene, or else all that are no node's children.
  Json root_nodes() {
    const Json& root = document_.root();
    if (const Json& scenes = field(root, "scenes"); !scenes.empty()) {
      if (scenes.size() > 1) contents_.lost.insert("the scenes other than the default one");
      return field(document_.entry("scenes", count_in(root, "scene")), "nodes");
    }
    std::set<const Json*> children;
    const Json& nodes = field(root, "nodes");
    for (const Json& node : nodes) {
      for (const Json& child : field(node, "children"))
        children.insert(&document_.entry("nodes", child));
    }
    Json roots = Json::array();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!children.contains(&document_.entry("nodes", i))) roots.push_back(i);
    }
    return roots;
  }

  Index form_number(const Json& mesh, std::vector<double> weights) {
    if (weights.empty()) weights = numbers_in(mesh, "weights");
    const auto [entry, is_new] = forms_.try_emplace({&mesh, weights}, contents_.forms.size());
    if (is_new) contents_.forms.push_back(form_of(document_, mesh, weights, contents_.lost));
    return entry->second;
  }

  Placement moved(Placement outer, const Frame& map) {
    for (int axis = 0; axis < 3; ++axis)
      has_double_shifts_ = has_double_shifts_ || !may_be_single(map.origin[axis]);
    outer.slack += 0x1p-22 * magnitude(outer.map.turn(map.origin));
    outer.map = outer.map.place(map);
    return outer;
  }

  void count(const Json& node) {
    count_.add(&node, [&] {
      const Json& lists =
          field(field(field(node, "extensions"), "EXT_mesh_gpu_instancing"), "attributes");
      std::size_t copies = 1;
      for (const Json& list : lists)
        copies = std::max(copies, count_in(document_.entry("accessors", list), "count"));
      if (!field(node, "mesh").is_null()) count_.add(copies);
      for (const Json& child : field(node, "children")) count(document_.entry("nodes", child));
    });
  }

  void add_node(const Json& node, const Placement& outer, bool is_group, int depth) {
    if (depth > deepest_node || ++steps_ > 20'000'000)
      refuse("a node holds itself, or nodes go beyond the limit of 200 deep, or 20 million in all");
    Placement own = moved(outer, map_of(node));
    const std::string name(trimmed(text_in(node, "name")));
    if (const Json& mesh = field(node, "mesh"); !mesh.is_null()) {
      Placement placement = own;
      placement.form = form_number(document_.entry("meshes", mesh), numbers_in(node, "weights"));
      placement.name = name;
      read_extras(field(node, "extras"), placement);
      if (!field(node, "skin").is_null()) contents_.lost.insert("the poses of skins");
      add_instances(field(field(node, "extensions"), "EXT_mesh_gpu_instancing"), placement);
    }
    if (is_group && !name.empty()) own.attributes.groups.push_back(name);
    for (const Json& child : field(node, "children"))
      add_node(document_.entry("nodes", child), own, true, depth + 1);
  }

  void add_instances(const Json& instancing, const Placement& placement) {
    constexpr std::array<std::pair<std::string_view, std::size_t>, 3> keys{
        {{"TRANSLATION", 3}, {"ROTATION", 4}, {"SCALE", 3}}};
    std::array<std::vector<double>, 3> lists;
    std::optional<std::size_t> count;
    for (std::size_t k = 0; k < keys.size(); ++k) {
      const auto [key, width] = keys[k];
      const Json& accessor = field(field(instancing, "attributes"), key);
      if (accessor.is_null()) continue;
      lists[k] = values_of(document_, accessor, width).numbers;
      if (count.value_or(lists[k].size() / width) != lists[k].size() / width)
        refuse("the lists of a node's instances differ in length");
      count = lists[k].size() / width;
    }
    for (std::size_t i = 0; i < count.value_or(1); ++i) {
      const auto item = [&](std::size_t k) {
        const std::size_t width = lists[k].empty() ? 0 : keys[k].second;
        return std::span(lists[k]).subspan(i * width, width);
      };
      contents_.placements.push_back(moved(placement, map_of(item(0), item(1), item(2))));
    }
  }

  Document& document_;
  SourceLocation source_;
  Contents contents_{.usual_unit = metre, .is_single_precision = true};
  std::map<std::pair<const Json*, std::vector<double>>, Index> forms_;
  PlacementCount<const Json*> count_;
  std::size_t steps_ = 0;
  bool has_double_shifts_ = false;
};

}  // namespace
}  // namespace gltf

std::optional<Contents> read_gltf(const InputFile& file) {
  if (file.bytes.starts_with(std::string_view("glTF\1\0\0\0", 8))) return std::nullopt;
  gltf::Document document(file);
  const gltf::Json& root = document.root();
  if (gltf::field(root, "meshes").is_object() || gltf::field(root, "nodes").is_object())
    return std::nullopt;
  const auto read = [&] { return gltf::SceneReader(document, file.name).read(); };
  // Draco's decoder is not ours, so it must not be able to end the program.
  const bool has_draco = file.bytes.find("KHR_draco_mesh_compression") != std::string::npos;
  return has_draco ? read_apart(file, read) : read();
}

}  // namespace deckmesh::meshes
