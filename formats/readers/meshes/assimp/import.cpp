#include <fmt/format.h>

#include <map>
#include <utility>

#include "formats/common/codecs/codecs.h"
#include "formats/common/output/colours.h"
#include "formats/readers/meshes/apart.h"
#include "formats/readers/meshes/assimp/conventions.h"
#include "formats/readers/meshes/formats.h"
#include "formats/readers/meshes/scanning.h"
#include "formats/readers/meshes/zip_archive.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

Frame map_of(const aiMatrix4x4& m) {
  // A quarter turn in single precision leaves a speck where it meant zero.
  const auto axis = [](Vec3 given) {
    const double speck = 0x1p-22 * magnitude(given);
    for (int i = 0; i < 3; ++i) given[i] = std::abs(given[i]) < speck ? 0 : given[i];
    return given;
  };
  return {{m.a4, m.b4, m.c4},
          axis({m.a1, m.b1, m.c1}),
          axis({m.a2, m.b2, m.c2}),
          axis({m.a3, m.b3, m.c3})};
}

/// Empty for a name that Assimp has made up.
std::string name_of(std::string_view given) {
  const std::string text(trimmed(given));
  const bool is_made_up = text.starts_with('<') || text.starts_with('$') ||
                          text == "defaultobject" || text == AI_DEFAULT_MATERIAL_NAME;
  return is_made_up ? "" : text;
}

class SceneReader {
 public:
  SceneReader(const aiScene& scene, const Convention& convention)
      : scene_(scene),
        convention_(convention),
        contents_{.unit = convention.unit,
                  .usual_unit = convention.usual_unit,
                  .is_single_precision = true} {}

  Contents read() {
    if (scene_.HasAnimations()) contents_.lost.insert("animations");
    add_node(*scene_.mRootNode, {.map = convention_.map});
    contents_.set_slack(nullptr);
    return std::move(contents_);
  }

 private:
  void add_node(const aiNode& node, Placement placement) {
    const Frame map = map_of(node.mTransformation);
    placement.slack += 0x1p-22 * magnitude(placement.map.turn(map.origin));
    placement.map = placement.map.place(map);
    placement.name = name_of(node.mName.C_Str());
    if (node.mNumMeshes > 0) {
      Placement own = placement;
      own.form = form_of({node.mMeshes, node.mMeshes + node.mNumMeshes});
      // The root is most often named after the file or the format.
      if (node.mParent == nullptr && !contents_.forms[own.form].name.empty()) own.name.clear();
      contents_.placements.push_back(std::move(own));
    }
    if (node.mParent != nullptr && !placement.name.empty())
      placement.attributes.groups.push_back(placement.name);
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
      add_node(*child, placement);
  }

  Index form_of(const std::vector<unsigned>& meshes) {
    const auto [entry, is_new] = forms_.try_emplace(meshes, contents_.forms.size());
    if (!is_new) return entry->second;
    Form& form = contents_.forms.emplace_back();
    for (const unsigned mesh : meshes) {
      if (mesh >= scene_.mNumMeshes) refuse("it places a mesh that it does not have");
      form.pieces.push_back(piece_of(*scene_.mMeshes[mesh]));
    }
    if (meshes.size() == 1) form.name = std::exchange(form.pieces[0].name, "");
    return entry->second;
  }

  Piece piece_of(const aiMesh& mesh) {
    Piece piece{name_of(mesh.mName.C_Str())};
    if (mesh.mMaterialIndex < scene_.mNumMaterials)
      piece.material = material_of(*scene_.mMaterials[mesh.mMaterialIndex]);
    const std::span colours(mesh.mColors[0], mesh.HasVertexColors(0) ? mesh.mNumVertices : 0);
    if (std::ranges::adjacent_find(colours, std::not_equal_to()) != colours.end())
      contents_.lost.insert("the colours of vertices");
    else if (!colours.empty() && piece.material.name.empty())
      piece.material.colour = {colours[0].r, colours[0].g, colours[0].b};
    if (mesh.HasBones()) contents_.lost.insert("the poses of skins");
    for (const aiVector3D& vertex : std::span(mesh.mVertices, mesh.mNumVertices))
      piece.mesh.vertices.push_back({vertex.x, vertex.y, vertex.z});
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      if (face.mNumIndices < 2) contents_.lost.insert("single points");
      const std::span corners(face.mIndices, face.mNumIndices);
      if (!corners.empty() && std::ranges::max(corners) >= mesh.mNumVertices)
        refuse("a face names a vertex that its mesh does not have");
      piece.add_face(corners);
    }
    return piece;
  }

  Material material_of(const aiMaterial& given) {
    const codecs::Look look = codecs::loaded().look_of(given);
    Material material{name_of(look.name)};
    if (material.name.empty()) return material;
    material.colour = look.colour;
    if (material.colour && convention_.has_linear_colours)
      std::ranges::transform(*material.colour, material.colour->begin(), srgb_of);
    if (look.is_transparent) contents_.lost.insert("transparency");
    if (look.has_texture) contents_.lost.insert("textures");
    return material;
  }

  const aiScene& scene_;
  const Convention& convention_;
  Contents contents_;
  std::map<std::vector<unsigned>, Index> forms_;
};

/// As Assimp can take them.
std::string bytes_of(const InputFile& file) {
  if (file.extension() == ".amf" && file.bytes.starts_with("PK")) {
    const auto files = unzip(file.bytes, {".amf"});
    if (!files.empty()) return files.begin()->second;
  }
  if (!SourceText::is_text(file.bytes)) return file.bytes;
  const SourceText source(file);
  if (file.extension() == ".dxf") {
    std::string text;
    for (std::string_view rest = source.text(); !rest.empty();)
      text.append(trimmed(take_line(rest))) += '\n';
    return text;
  }
  const bool is_wide = file.bytes.find('\0') != std::string::npos;
  return is_wide || source.text().starts_with("OFF") ? std::string(source.text()) + '\n'
                                                     : file.bytes;
}

Contents import(const InputFile& file) {
  const std::string bytes = bytes_of(file);
  const auto [scene, error, side_files] = codecs::loaded().import_scene(file.name, bytes);
  if (file.inputs != nullptr) std::ranges::copy(side_files, std::back_inserter(file.inputs->files));
  if (scene) return SceneReader(*scene, convention_of(*scene, bytes)).read();
  const std::string said = printable(error);
  if (said.starts_with("No suitable reader"))
    refuse("its content is of no format that is known", {file.name});
  refuse(fmt::format("it is damaged, or uses what cannot be read of its format; Assimp, which "
                     "reads it, says \"{}\"",
                     trimmed(start_of(said, 300))),
         {file.name});
}

}  // namespace

bool assimp_knows(const std::string& extension) {
  return !extension.empty() && codecs::loaded().assimp_knows(extension);
}

Contents read_with_assimp(const InputFile& file) {
  return read_apart(file, [&] { return import(file); });
}

}  // namespace deckmesh::meshes
