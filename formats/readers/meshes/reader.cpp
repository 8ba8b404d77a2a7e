#include "formats/readers/meshes/reader.h"

#include <fmt/format.h>

#include <assimp/Importer.hpp>
#include <map>

#include "formats/common/output/colours.h"
#include "formats/readers/meshes/import.h"
#include "kernel/analytic/analytic.h"
#include "kernel/mending/mend.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/meshes/filling.h"
#include "kernel/support/words.h"

namespace deckmesh::assimp {
namespace {

/// Any linear map and a shift, in doubles. Its axes need not be square or of length 1.
Frame map_of(const aiMatrix4x4& m) {
  return {{m.a4, m.b4, m.c4}, {m.a1, m.b1, m.c1}, {m.a2, m.b2, m.c2}, {m.a3, m.b3, m.c3}};
}

/// One or more meshes of a node, in world coordinates.
struct Object {
  std::string name;
  unsigned material = 0;
  Mesh given{};
  std::vector<Polyline> lines{};
  MendedMesh mended{};
};

class ModelBuilder {
 public:
  ModelBuilder(const InputFile& file, const ReadOptions& options, Diagnostics& diagnostics)
      : import_(file),
        scene_(import_.scene()),
        source_{file.name},
        rounding_(options.rounding),
        diagnostics_(diagnostics) {
    model_.language = "mesh";
    model_.unit = options.unit.value_or(import_.unit());
    model_.demands.no_overlaps = true;
    model_.has_independent_objects = true;
  }

  Model build() {
    add_node(*scene_.mRootNode, import_.map(), {});
    if (model_.regions.empty()) throw InputError("this file holds no faces and no lines", source_);
    const auto say = [&](Severity severity, const std::vector<std::string>& names,
                         std::string_view what) {
      if (!names.empty())
        diagnostics_.push_back(
            {severity, fmt::format("{}: {}", what, list_of({names.begin(), names.end()}, "and", 5)),
             source_});
    };
    say(Severity::warning, surfaces_, "open or flat, so kept as a surface without volume");
    say(Severity::warning, losses_, "single points and faces without area are left out of");
    say(Severity::note, turned_, "faces that looked inward are turned in");
    return std::move(model_);
  }

 private:
  void add_node(const aiNode& node, const Frame& outer, std::vector<std::string> groups) {
    const Frame map = outer.place(map_of(node.mTransformation));
    std::vector<Object> objects;
    for (unsigned i = 0; i < node.mNumMeshes; ++i) {
      const aiMesh& mesh = *scene_.mMeshes[node.mMeshes[i]];
      std::string name = import_.name(node.mName);
      if ((name.empty() || node.mNumMeshes > 1 || node.mParent == nullptr) &&
          !import_.name(mesh.mName).empty())
        name = import_.name(mesh.mName);
      objects.push_back(object_of(
          mesh, map, name.empty() ? std::filesystem::path(source_.file).stem().string() : name));
    }
    join_if_closed(objects, import_.name(node.mName));
    for (Object& object : objects) add_object(std::move(object), node.mMetaData, groups);
    if (node.mParent != nullptr && !import_.name(node.mName).empty())
      groups.push_back(import_.name(node.mName));
    for (unsigned i = 0; i < node.mNumChildren; ++i) add_node(*node.mChildren[i], map, groups);
  }

  Object object_of(const aiMesh& mesh, const Frame& map, const std::string& name) {
    Object object{name, mesh.mMaterialIndex};
    std::vector<Vec3>& vertices = object.given.vertices;
    for (const aiVector3D& given : std::span(mesh.mVertices, mesh.mNumVertices)) {
      const Vec3 vertex = import_.vertex(given);
      vertices.push_back(map.to_world(vertex));
      if (!(length(vertices.back()) < largest_size))
        throw InputError(fmt::format("a corner of '{}' is no number, or beyond all limits", name),
                         source_);
      if (!import_.is_exact())
        model_.reading_error =
            std::max(model_.reading_error, 0x1p-24 * magnitude(map.turn(vertex)));
    }
    const bool is_mirrored = dot(cross(map.x, map.y), map.z) < 0;
    bool has_loss = false;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      std::vector<Index> corners(face.mIndices, face.mIndices + face.mNumIndices);
      if (is_mirrored) std::ranges::reverse(corners);
      if (corners.size() == 3) {
        object.given.add({corners[0], corners[1], corners[2]}, {});
      } else if (corners.size() == 2) {
        object.lines.push_back({{vertices[corners[0]], vertices[corners[1]]}, {}});
      } else if (corners.size() > 3) {
        Loops outline;
        for (const Index corner : corners) outline.points.push_back(vertices[corner]);
        outline.close_loop();
        append(object.given, fill_face(outline));
      } else {
        has_loss = true;
      }
    }
    object.mended = mend(object.given, 4 * import_.slack_of(object.given));
    if (has_loss || (object.mended.mesh.triangles.empty() && !object.given.triangles.empty()))
      losses_.push_back(name);
    return object;
  }

  /// Assimp splits a solid whose faces have several materials.
  void join_if_closed(std::vector<Object>& objects, const std::string& name) const {
    const auto is_open = [](const Object& object) {
      return object.mended.kind == MendedMesh::Kind::open && object.lines.empty();
    };
    if (std::ranges::count_if(objects, is_open) < 2) return;
    const Object& first = *std::ranges::find_if(objects, is_open);
    Object whole{name.empty() ? first.name : name, first.material};
    for (const Object& object : objects) {
      if (is_open(object)) append(whole.given, object.given);
    }
    whole.mended = mend(whole.given, 4 * import_.slack_of(whole.given));
    if (whole.mended.kind != MendedMesh::Kind::solid) return;
    std::erase_if(objects, is_open);
    objects.push_back(std::move(whole));
  }

  void add_object(Object object, const aiMetadata* extras, const std::vector<std::string>& groups) {
    Mesh& mesh = object.mended.mesh;
    if (mesh.triangles.empty() && object.lines.empty()) return;
    const auto number = static_cast<Index>(model_.regions.size());
    Attributes attributes{{}, groups};
    if (const auto tags = value_in<aiMetadata>(extras, "tags")) {
      for (const aiString& key : std::span(tags->mKeys, tags->mNumProperties)) {
        if (const auto value = value_in<aiString>(&*tags, key.C_Str()))
          attributes.tags.push_back({key.C_Str(), value->C_Str()});
      }
    }
    Region region{names_.take(object.name, number + 1),
                  {},
                  material_of(object.material, number_in(extras, "density")),
                  source_,
                  std::make_shared<Attributes>(std::move(attributes))};
    if (!object.lines.empty()) {
      model_.drawings.push_back(
          {mesh.triangles.empty() ? region.name : names_.take(region.name + "_lines"),
           std::move(object.lines), number});
    }
    if (!mesh.triangles.empty()) {
      const double slack = rounding_ ? *rounding_ / 2 : import_.slack_of(mesh);
      const FaceSet set{{}, std::make_shared<FaceMesh>(std::move(mesh))};
      if (object.mended.kind == MendedMesh::Kind::solid) {
        region.expression = inside_or_on(model_.add(set));
        model_.slack.push_back({slack, slack, slack});
        if (object.mended.was_turned) turned_.push_back(region.name);
      } else {
        model_.surfaces.push_back({region.name, set, source_, number});
        surfaces_.push_back(region.name);
      }
    }
    model_.regions.push_back(std::move(region));
  }

  Index material_of(unsigned number, std::optional<double> density) {
    if (!(density >= 0.0)) density.reset();
    const auto [entry, is_new] = materials_.try_emplace({number, density}, no_index);
    if (!is_new || number >= scene_.mNumMaterials) return entry->second;
    const aiMaterial& given = *scene_.mMaterials[number];
    aiString name;
    given.Get(AI_MATKEY_NAME, name);
    if (import_.name(name).empty()) return no_index;
    Material material{material_names_.take(import_.name(name)), density};
    if (aiColor3D colour; given.Get(AI_MATKEY_COLOR_DIFFUSE, colour) == aiReturn_SUCCESS) {
      const auto channel = [&](double value) {
        value = value > 0 ? std::min(value, 1.0) : 0;
        return import_.has_linear_colours() ? srgb_of(value) : value;
      };
      material.colour = {channel(colour.r), channel(colour.g), channel(colour.b)};
    }
    model_.materials.push_back(std::move(material));
    return entry->second = static_cast<Index>(model_.materials.size() - 1);
  }

  Import import_;
  const aiScene& scene_;
  SourceLocation source_;
  std::optional<double> rounding_;
  Diagnostics& diagnostics_;
  Model model_;
  UniqueNames names_;
  UniqueNames material_names_;
  std::map<std::pair<unsigned, std::optional<double>>, Index> materials_;
  std::vector<std::string> surfaces_;
  std::vector<std::string> losses_;
  std::vector<std::string> turned_;
};

}  // namespace

bool knows_extension(const std::string& extension) {
  return !extension.empty() && Assimp::Importer().IsExtensionSupported(extension);
}

Model read(const InputFile& file, const ReadOptions& options, Diagnostics& diagnostics) {
  return ModelBuilder(file, options, diagnostics).build();
}

}  // namespace deckmesh::assimp
