#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <stdexcept>

#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

void add_node(const aiScene& scene, const aiNode& node, const aiMatrix4x4t<double>& outer,
              std::vector<Soup>& soups) {
  const aiMatrix4x4t<double> map = outer * static_cast<aiMatrix4x4t<double>>(node.mTransformation);
  for (const unsigned number : std::span(node.mMeshes, node.mNumMeshes)) {
    const aiMesh& mesh = *scene.mMeshes[number];
    Soup soup{node.mName.C_Str(), {}};
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      Corners& corners = soup.triangles.emplace_back();
      for (std::size_t i = 0; i < 3; ++i) {
        const aiVector3t<double> at =
            map * static_cast<aiVector3t<double>>(mesh.mVertices[face.mIndices[i]]);
        corners[i] = {at.x, at.y, at.z};
      }
    }
    if (!soup.triangles.empty()) soups.push_back(std::move(soup));
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
    add_node(scene, *child, map, soups);
}

}  // namespace

std::vector<Soup> read_with_assimp(const std::filesystem::path& path) {
  Assimp::Importer importer;
  const aiScene* scene = importer.ReadFile(path.string(), 0);
  if (scene == nullptr) throw std::runtime_error(importer.GetErrorString());
  std::vector<Soup> soups;
  add_node(*scene, *scene->mRootNode, {}, soups);
  return soups;
}

}  // namespace deckmesh::test
