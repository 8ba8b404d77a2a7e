#include "formats/assimp/writer.h"

#include <assimp/scene.h>

#include <assimp/Exporter.hpp>
#include <map>

#include "formats/colours.h"

namespace deckmesh {
namespace {

/// Assimp's types own their arrays, and free them with delete[].
template <class Item>
Item* array_of(std::size_t size, unsigned& count) {
  count = static_cast<unsigned>(size);
  return new Item[size]();
}

void fill_mesh(const Part& part, aiMesh& mesh) {
  mesh.mName = part.name;
  mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
  mesh.mVertices = array_of<aiVector3D>(part.mesh.vertices.size(), mesh.mNumVertices);
  std::ranges::transform(part.mesh.vertices, mesh.mVertices, [](const Vec3& v) {
    return aiVector3D(static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z));
  });
  mesh.mFaces = array_of<aiFace>(part.mesh.triangles.size(), mesh.mNumFaces);
  for (unsigned i = 0; i < mesh.mNumFaces; ++i) {
    aiFace& face = mesh.mFaces[i];
    face.mIndices = array_of<unsigned>(3, face.mNumIndices);
    std::ranges::copy(part.mesh.triangles[i], face.mIndices);
  }
}

void fill_material(const Part& part, aiMaterial& material) {
  const aiString name(colour_key(part));
  material.AddProperty(&name, AI_MATKEY_NAME);
  const auto [red, green, blue] = colour_of(part);
  const aiColor4D colour(static_cast<float>(red), static_cast<float>(green),
                         static_cast<float>(blue), 1);
  material.AddProperty(&colour, 1, AI_MATKEY_COLOR_DIFFUSE);
}

std::unique_ptr<aiScene> scene_of(const WriteJob& job) {
  auto scene = std::make_unique<aiScene>();
  scene->mRootNode = new aiNode("deckmesh");
  aiNode& root = *scene->mRootNode;
  root.mChildren = array_of<aiNode*>(job.parts.size(), root.mNumChildren);
  scene->mMeshes = array_of<aiMesh*>(job.parts.size(), scene->mNumMeshes);
  scene->mMaterials = new aiMaterial*[job.parts.size()];
  std::map<std::string_view, unsigned> materials;
  for (unsigned i = 0; i < job.parts.size(); ++i) {
    const Part& part = job.parts[i];
    const auto [material, is_new] = materials.try_emplace(colour_key(part), scene->mNumMaterials);
    if (is_new) fill_material(part, *(scene->mMaterials[scene->mNumMaterials++] = new aiMaterial));
    fill_mesh(part, *(scene->mMeshes[i] = new aiMesh));
    scene->mMeshes[i]->mMaterialIndex = material->second;
    aiNode& node = *(root.mChildren[i] = new aiNode(part.name));
    node.mParent = &root;
    node.mMeshes = array_of<unsigned>(1, node.mNumMeshes);
    node.mMeshes[0] = i;
  }
  return scene;
}

std::string exported(const aiScene& scene, const char* format) {
  Assimp::Exporter exporter;
  const aiExportDataBlob* blob = exporter.ExportToBlob(&scene, format);
  if (blob == nullptr)
    throw std::runtime_error(
        fmt::format("Assimp cannot write {}: {}", format, exporter.GetErrorString()));
  return {static_cast<const char*>(blob->data), blob->size};
}

void write_bytes(const WriteJob& job, OutputFiles& files, std::string_view bytes) {
  files.write(job.path, [&](Output& out) { out.write(bytes); });
}

}  // namespace

void write_ply(const WriteJob& job, OutputFiles& files) {
  write_bytes(job, files, exported(*scene_of(job), job.options.ascii ? "ply" : "plyb"));
}

void write_3mf(const WriteJob& job, OutputFiles& files) {
  Assimp::Exporter().Export(scene_of(job).get(), "3mf", job.path.string());
  (void)files;
}

void write_collada(const WriteJob& job, OutputFiles& files) {
  write_bytes(job, files, exported(*scene_of(job), "collada"));
}

void write_fbx(const WriteJob& job, OutputFiles& files) {
  write_bytes(job, files, exported(*scene_of(job), job.options.ascii ? "fbxa" : "fbx"));
}

}  // namespace deckmesh
