#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <filesystem>
#include <utility>

#include "formats/common/codecs/module/module.h"

namespace deckmesh::codecs {
namespace {

/// Serves one file from memory, and those that it names from the disk.
class Files : public Assimp::DefaultIOSystem {
 public:
  Files(std::string name, std::string_view bytes) : name_(std::move(name)), bytes_(bytes) {}

  bool Exists(const char* name) const override { return name == name_ || is_on_disk(name); }
  Assimp::IOStream* Open(const char* name, const char* mode) override {
    if (name != name_) {
      if (!is_on_disk(name)) return nullptr;
      opened_.emplace_back(name);
      return DefaultIOSystem::Open(name, mode);
    }
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes_.data()),
                                      bytes_.size());
  }

  const std::vector<std::string>& opened() const { return opened_; }

 private:
  static bool is_on_disk(const char* name) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(name, ignored);
  }

  std::string name_;
  std::string_view bytes_;
  std::vector<std::string> opened_;
};

}  // namespace

bool assimp_knows(const std::string& extension) {
  return Assimp::Importer().IsExtensionSupported(extension);
}

Import import_scene(const std::string& name, std::string_view bytes) {
  const auto importer = std::make_shared<Assimp::Importer>();
  auto* const files = new Files(name, bytes);
  importer->SetIOHandler(files);
  importer->SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer->SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  // Assimp's own validation would refuse sound meshes for the sake of cameras and lights.
  const aiScene* scene = importer->ReadFile(name, 0);
  if (scene == nullptr || scene->mRootNode == nullptr) return {.error = importer->GetErrorString()};
  return {{importer, scene}, {}, files->opened()};
}

Look look_of(const aiMaterial& material) {
  aiString name;
  material.Get(AI_MATKEY_NAME, name);
  Look look{name.C_Str()};
  if (aiColor3D colour; material.Get(AI_MATKEY_COLOR_DIFFUSE, colour) == aiReturn_SUCCESS)
    look.colour = {colour.r, colour.g, colour.b};
  float opacity = 1;
  look.is_transparent = material.Get(AI_MATKEY_OPACITY, opacity) == aiReturn_SUCCESS && opacity < 1;
  look.has_texture = material.GetTextureCount(aiTextureType_DIFFUSE) > 0;
  return look;
}

}  // namespace deckmesh::codecs
