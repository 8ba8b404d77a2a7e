#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "kernel/mesh.h"

// NOLINTBEGIN(readability-identifier-naming): these are Assimp's names.
struct aiMaterial;
struct aiScene;
// NOLINTEND(readability-identifier-naming)

// What is asked of Assimp and Draco. They take longer to load than a small job takes to run, so
// they are in a module.
namespace deckmesh::codecs {

struct Import {
  /// Null if the file is refused.
  std::shared_ptr<const aiScene> scene{};
  std::string error{};
  /// The other files that were read.
  std::vector<std::string> side_files{};
};

struct Look {
  std::string name;
  std::optional<std::array<double, 3>> colour{};
  bool is_transparent = false;
  bool has_texture = false;
};

/// Items whose materials have the same key share the first one's.
struct Item {
  std::string name;
  std::string_view material_key;
  std::string material_name;
  std::array<double, 3> colour{};
  std::span<const Vec3> vertices;
  std::span<const Triangle> triangles;
};

struct Codecs {
  bool (*assimp_knows)(const std::string& extension);
  /// The file of that name has these bytes. Those that it names come from the disk.
  Import (*import_scene)(const std::string& name, std::string_view bytes);
  Look (*look_of)(const aiMaterial& material);
  /// `format` is Assimp's name. FBX states its unit, in centimetres, and that Z is up. Throws
  /// std::runtime_error.
  std::string (*export_scene)(std::span<const Item> items, const char* format,
                              std::optional<double> fbx_unit);
  /// Attribute `positions` holds the vertices. Absent if the data are damaged.
  std::optional<Mesh> (*decode_draco)(std::string_view bytes, std::size_t positions);
};

/// Loads the module, the first time, so a child process must not be the first to ask. Throws
/// std::runtime_error.
const Codecs& loaded();

}  // namespace deckmesh::codecs
