#include <assimp/DefaultIOSystem.h>
#include <assimp/scene.h>

#include <assimp/Exporter.hpp>
#include <assimp/IOStream.hpp>
#include <map>

#include "formats/common/codecs/module/module.h"
#include "formats/common/output/memory_file.h"

namespace deckmesh::codecs {
namespace {

/// Assimp's types own their arrays, and free them with delete[].
template <class Item>
Item* array_of(std::size_t size, unsigned& count) {
  count = static_cast<unsigned>(size);
  return new Item[size]();
}

void fill_mesh(const Item& item, aiMesh& mesh) {
  mesh.mName = aiString(item.name);
  mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
  mesh.mVertices = array_of<aiVector3D>(item.vertices.size(), mesh.mNumVertices);
  std::ranges::transform(item.vertices, mesh.mVertices, [](const Vec3& v) {
    return aiVector3D(static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z));
  });
  mesh.mFaces = array_of<aiFace>(item.triangles.size(), mesh.mNumFaces);
  for (unsigned i = 0; i < mesh.mNumFaces; ++i) {
    aiFace& face = mesh.mFaces[i];
    face.mIndices = array_of<unsigned>(3, face.mNumIndices);
    std::ranges::copy(item.triangles[i], face.mIndices);
  }
}

void fill_material(const Item& item, aiMaterial& material) {
  const aiString name(item.material_name);
  material.AddProperty(&name, AI_MATKEY_NAME);
  const auto [red, green, blue] = item.colour;
  const aiColor4D colour(static_cast<float>(red), static_cast<float>(green),
                         static_cast<float>(blue), 1);
  material.AddProperty(&colour, 1, AI_MATKEY_COLOR_DIFFUSE);
}

std::unique_ptr<aiScene> scene_of(std::span<const Item> items) {
  auto scene = std::make_unique<aiScene>();
  scene->mRootNode = new aiNode("deckmesh");
  aiNode& root = *scene->mRootNode;
  root.mChildren = array_of<aiNode*>(items.size(), root.mNumChildren);
  scene->mMeshes = array_of<aiMesh*>(items.size(), scene->mNumMeshes);
  scene->mMaterials = new aiMaterial*[items.size()];
  std::map<std::string_view, unsigned> materials;
  for (unsigned i = 0; i < items.size(); ++i) {
    const Item& item = items[i];
    const auto [material, is_new] = materials.try_emplace(item.material_key, scene->mNumMaterials);
    if (is_new) fill_material(item, *(scene->mMaterials[scene->mNumMaterials++] = new aiMaterial));
    fill_mesh(item, *(scene->mMeshes[i] = new aiMesh));
    scene->mMeshes[i]->mMaterialIndex = material->second;
    aiNode& node = *(root.mChildren[i] = new aiNode(item.name));
    node.mParent = &root;
    node.mMeshes = array_of<unsigned>(1, node.mNumMeshes);
    node.mMeshes[0] = i;
  }
  return scene;
}

aiMetadata* fbx_settings(double centimetres) {
  auto* const settings = new aiMetadata;
  for (const char* key : {"UnitScaleFactor", "OriginalUnitScaleFactor"})
    settings->Add(key, centimetres);
  for (const char* key : {"UpAxis", "OriginalUpAxis"}) settings->Add(key, 2);
  settings->Add("FrontAxis", 1);
  settings->Add("FrontAxisSign", -1);
  return settings;
}

/// Assimp's own blob loses its place when the FBX writer seeks.
class Stream : public Assimp::IOStream {
 public:
  explicit Stream(MemoryFile& file) : file_(file) {}

  std::size_t Read(void* /*bytes*/, std::size_t /*size*/, std::size_t /*count*/) override {
    return 0;
  }
  std::size_t Write(const void* bytes, std::size_t size, std::size_t count) override {
    file_.write({static_cast<const char*>(bytes), size * count});
    return count;
  }
  aiReturn Seek(std::size_t offset, aiOrigin origin) override {
    file_.seek(offset, origin);
    return aiReturn_SUCCESS;
  }
  std::size_t Tell() const override { return file_.position; }
  std::size_t FileSize() const override { return file_.bytes.size(); }
  void Flush() override {}

 private:
  MemoryFile& file_;
};

class IntoMemory : public Assimp::DefaultIOSystem {
 public:
  explicit IntoMemory(MemoryFile& file) : file_(file) {}
  Assimp::IOStream* Open(const char* /*name*/, const char* /*mode*/) override {
    return new Stream(file_);
  }

 private:
  MemoryFile& file_;
};

}  // namespace

std::string export_scene(std::span<const Item> items, const char* format,
                         std::optional<double> fbx_unit) {
  const std::unique_ptr<aiScene> scene = scene_of(items);
  if (fbx_unit) scene->mMetaData = fbx_settings(*fbx_unit);
  MemoryFile file;
  Assimp::Exporter exporter;
  exporter.SetIOHandler(new IntoMemory(file));
  if (exporter.Export(scene.get(), format, "deckmesh") != aiReturn_SUCCESS)
    throw std::runtime_error(std::string("Assimp cannot write ") + format + ": " +
                             exporter.GetErrorString());
  return std::move(file.bytes);
}

}  // namespace deckmesh::codecs
