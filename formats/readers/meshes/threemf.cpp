#include <fmt/format.h>

#include <pugixml.hpp>

#include "formats/common/input/numbers.h"
#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/percent_codes.h"
#include "formats/readers/meshes/placement_count.h"
#include "formats/readers/meshes/scanning.h"
#include "formats/readers/meshes/zip_archive.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

/// Without its prefix, which each file chooses for itself.
std::string_view local(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

template <class Visit>
void for_each_child(pugi::xml_node parent, std::string_view name, const Visit& visit) {
  for (const pugi::xml_node node : parent.children()) {
    if (local(node.name()) == name) visit(node);
  }
}

pugi::xml_node child_of(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local(node.name()) == name; });
}

std::string path_of(std::string_view target) {
  return lower_case(target.substr(target.starts_with('/') ? 1 : 0));
}

/// One of the model files in the archive.
struct ModelFile {
  pugi::xml_document document;
  std::map<std::string_view, pugi::xml_node> resources;
  /// By the id of a list, once it is used.
  std::map<std::string_view, std::vector<pugi::xml_node>> entries;
};

class ThreeMfReader {
 public:
  explicit ThreeMfReader(const InputFile& file)
      : source_{file.name}, files_(unzip(file.bytes, {".model", ".rels", ".config"})) {}

  Contents read() {
    const std::string root = root_path();
    const pugi::xml_node model = model_at(root).document.document_element();
    const std::string_view unit = model.attribute("unit").as_string("millimeter");
    contents_.unit = unit_named(unit);
    if (!contents_.unit) fail("'{}' is no unit of 3MF", unit);
    for_each_child(child_of(model, "build"), "item",
                   [&](pugi::xml_node item) { count(item, root); });
    for_each_child(child_of(model, "build"), "item",
                   [&](pugi::xml_node item) { place(item, root, {}, 0); });
    for (const auto& [name, text] : files_) {
      if (name.ends_with(".config")) warn_of_modifiers(text);
    }
    contents_.set_slack(&digits_);
    // A shift is printed as coarsely as a coordinate.
    for (Placement& placement : contents_.placements) {
      Doubt doubt;
      doubt.add_length(magnitude(placement.map.origin));
      if (placement.map.origin != Vec3{}) placement.slack = digits_.slack(doubt).x;
    }
    return std::move(contents_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause, std::string_view word) const {
    refuse(fmt::format(fmt::runtime(cause), printable(start_of(word, 100))), source_);
  }

  std::string root_path() {
    pugi::xml_document relations;
    relations.load_string(files_["_rels/.rels"].c_str());
    for (const pugi::xml_node relation : relations.document_element().children()) {
      if (std::string_view(relation.attribute("Type").value()).ends_with("/3dmodel"))
        return path_of(relation.attribute("Target").value());
    }
    return "3d/3dmodel.model";
  }

  ModelFile& model_at(const std::string& path) {
    const auto [entry, is_new] = models_.try_emplace(path);
    ModelFile& file = entry->second;
    if (!is_new) return file;
    auto text = files_.find(path);
    if (text == files_.end()) text = files_.find(lower_case(percent_decoded(path)));
    if (text == files_.end()) fail("the archive lacks its model '{}'", path);
    if (!file.document.load_buffer(text->second.data(), text->second.size()))
      fail("'{}' in the archive is not sound XML; it may be encrypted", path);
    const pugi::xml_node model = file.document.document_element();
    for (const pugi::xml_node resource : child_of(model, "resources").children())
      file.resources[resource.attribute("id").value()] = resource;
    std::string_view required = model.attribute("requiredextensions").value();
    for (std::string_view prefix; !(prefix = take_word(required)).empty();) {
      const std::string_view uri = model.attribute(fmt::format("xmlns:{}", prefix).c_str()).value();
      const auto is = [&](std::string_view name) { return uri.find(name) != uri.npos; };
      if (is("/production/") || is("/material/") || is("/beamlattice/") || is("/trianglesets/"))
        continue;
      contents_.leave_out(fmt::format("what the extension {} adds is left out",
                                      printable(uri.empty() ? prefix : uri)),
                          source_);
    }
    return file;
  }

  /// Slicers keep shapes that are no matter among the meshes, and say so only in their own files.
  void warn_of_modifiers(std::string_view settings) {
    for (const std::string_view mark :
         {"\"negative_part\"", "\"modifier_part\"", "\"support_blocker\"", "\"support_enforcer\"",
          "\"NegativeVolume\"", "\"ParameterModifier\"", "\"SupportBlocker\"",
          "\"SupportEnforcer\""}) {
      if (settings.find(mark) == std::string_view::npos) continue;
      contents_.diagnostics.push_back(
          {Severity::warning,
           fmt::format("a slicer has marked some meshes as {}, but they are read as solids like "
                       "the rest; export the plain model",
                       mark),
           source_});
    }
  }

  double number_in(std::string_view text, bool is_position) {
    const std::optional<double> value = parse_number(trimmed(text));
    if (!value) fail("'{}' stands where a number must", text);
    if (is_position) digits_.count(trimmed(text), Digits::Role::position);
    return *value;
  }

  Frame map_of(pugi::xml_node reference) {
    std::string_view text = reference.attribute("transform").value();
    Frame map;
    if (trimmed(text).empty()) return map;
    for (Vec3* row : {&map.x, &map.y, &map.z, &map.origin}) {
      for (int axis = 0; axis < 3; ++axis) (*row)[axis] = number_in(take_word(text), false);
    }
    return map;
  }

  /// `reference` is an item of the build or a component, in the file at `path`. That is changed to
  /// the object's.
  pugi::xml_node object_of(pugi::xml_node reference, std::string& path) {
    for (const pugi::xml_attribute attribute : reference.attributes()) {
      if (local(attribute.name()) == "path") path = path_of(attribute.value());
    }
    ModelFile& file = model_at(path);
    const std::string_view id = reference.attribute("objectid").value();
    const auto found = file.resources.find(id);
    if (found == file.resources.end()) fail("it places object {}, which it does not have", id);
    return found->second;
  }

  void count(pugi::xml_node reference, std::string path) {
    const pugi::xml_node object = object_of(reference, path);
    count_.add(object, [&] {
      count_.add(child_of(object, "mesh").empty() ? 0 : 1);
      for_each_child(child_of(object, "components"), "component",
                     [&](pugi::xml_node inner) { count(inner, path); });
    });
  }

  void place(pugi::xml_node reference, std::string path, Placement placement, int depth) {
    if (depth > deepest_node || ++steps_ > 20'000'000)
      refuse(
          "an object holds itself, or components go beyond the limit of 200 deep, or 20 million in "
          "all",
          source_);
    const pugi::xml_node object = object_of(reference, path);
    placement.map = placement.map.place(map_of(reference));
    const std::string_view name = trimmed(object.attribute("name").value());
    if (!name.empty()) placement.name = name;

    if (const pugi::xml_node components = child_of(object, "components")) {
      if (!name.empty()) placement.attributes.groups.emplace_back(name);
      for_each_child(components, "component",
                     [&](pugi::xml_node inner) { place(inner, path, placement, depth + 1); });
    } else if (child_of(object, "mesh").empty()) {
      contents_.leave_out(
          fmt::format("object {} is left out, as it is given as <{}> and no mesh",
                      printable(object.attribute("id").value()), object.last_child().name()),
          source_);
    } else {
      const auto [entry, is_new] = forms_.try_emplace(object, contents_.forms.size());
      if (is_new) contents_.forms.push_back(form_of(object, model_at(path)));
      placement.form = entry->second;
      contents_.placements.push_back(std::move(placement));
    }
  }

  Form form_of(pugi::xml_node object, ModelFile& file) {
    const pugi::xml_node mesh = child_of(object, "mesh");
    if (!child_of(mesh, "beamlattice").empty())
      contents_.leave_out("the beams of a lattice are left out; export them as a mesh", source_);
    std::vector<Vec3> vertices;
    for_each_child(child_of(mesh, "vertices"), "vertex", [&](pugi::xml_node vertex) {
      const auto at = [&](const char* axis) {
        return number_in(vertex.attribute(axis).value(), true);
      };
      vertices.push_back({at("x"), at("y"), at("z")});
    });
    Form form{object.attribute("name").value(), {{}}};
    Piece& piece = form.pieces[0];
    piece.mesh.vertices = std::move(vertices);
    // An object is one solid, so it has the material of most of its triangles.
    std::map<std::pair<std::string_view, unsigned>, std::size_t> uses;
    for_each_child(child_of(mesh, "triangles"), "triangle", [&](pugi::xml_node triangle) {
      const auto corner = [&](const char* name) {
        const std::string_view text = triangle.attribute(name).value();
        const double number = number_in(text, false);
        if (number < 0 || number >= static_cast<double>(piece.mesh.vertices.size()))
          fail("a triangle names vertex {}, which its mesh does not have", text);
        return static_cast<Index>(number);
      };
      piece.mesh.triangles.push_back({corner("v1"), corner("v2"), corner("v3")});
      const unsigned first = triangle.attribute("p1").as_uint(object.attribute("pindex").as_uint());
      ++uses[{triangle.attribute("pid").as_string(object.attribute("pid").value()), first}];
      if (triangle.attribute("p2").as_uint(first) != first ||
          triangle.attribute("p3").as_uint(first) != first)
        contents_.lost.insert("the colours of vertices");
    });
    if (uses.empty()) return form;
    if (uses.size() > 1) contents_.lost.insert("the colours and materials of single faces");
    const auto [list, index] =
        std::ranges::max_element(uses, {}, [](const auto& use) { return use.second; })->first;
    piece.material = material_at(file, list, index);
    return form;
  }

  Material material_at(ModelFile& file, std::string_view id, unsigned index) {
    const auto list = file.resources.find(id);
    if (id.empty() || list == file.resources.end()) return {};
    const std::string_view kind = local(list->second.name());
    if (kind != "basematerials" && kind != "colorgroup") {
      contents_.lost.insert(kind == "texture2dgroup" ? "textures" : "mixed materials");
      return {};
    }
    std::vector<pugi::xml_node>& entries = file.entries[list->first];
    if (entries.empty()) entries.assign(list->second.begin(), list->second.end());
    if (index >= entries.size()) return {};
    Material material{entries[index].attribute("name").value()};
    const std::string_view colour =
        entries[index].attribute(kind == "colorgroup" ? "color" : "displaycolor").value();
    const auto channel = [&](std::size_t i) {
      unsigned byte = 255;
      if (colour.size() >= 2 * i + 3)
        std::from_chars(colour.begin() + 2 * i + 1, colour.begin() + 2 * i + 3, byte, 16);
      return byte / 255.0;
    };
    if (colour.size() >= 7) material.colour = {channel(0), channel(1), channel(2)};
    if (channel(3) < 1) contents_.lost.insert("transparency");
    return material;
  }

  SourceLocation source_;
  std::map<std::string, std::string> files_;
  std::map<std::string, ModelFile> models_;
  std::map<pugi::xml_node, Index> forms_;
  PlacementCount<pugi::xml_node> count_;
  std::size_t steps_ = 0;
  Digits digits_;
  Contents contents_;
};

}  // namespace

Contents read_3mf(const InputFile& file) {
  return ThreeMfReader(file).read();
}

}  // namespace deckmesh::meshes
