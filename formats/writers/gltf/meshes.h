#pragma once

#include <map>
#include <span>
#include <unordered_map>

#include "formats/writers/gltf/json_text.h"
#include "kernel/part.h"

namespace deckmesh::gltf {

/// The meshes of a file, with their materials and numbers. Parts of one form share the numbers, and
/// the mesh too if they have the same colour.
class Meshes {
 public:
  explicit Meshes(std::span<const Part> parts);

  /// Lines are measured from `origin`.
  std::size_t mesh_of(const Part& part, const Vec3& origin);

  /// The pieces of the buffer, in order. Each is a multiple of four bytes long.
  std::vector<std::string_view> buffer() const;
  JsonList views() const;

  JsonList meshes;
  JsonList materials;
  JsonList accessors;

 private:
  /// Vectors, or with no stride, indices.
  struct View {
    std::size_t stride = 0;
    /// Growing one string would hold it twice for a moment.
    std::vector<std::string> pieces{};
    std::size_t size = 0;

    void add(std::string bytes) {
      size += bytes.size();
      pieces.push_back(std::move(bytes));
    }
  };

  /// Made on first use, as an empty view is not allowed.
  std::size_t view_with(std::size_t stride);
  std::size_t add_points(std::span<const Vec3> points, std::span<const Vec3> normals);
  void add_indices(std::span<const Triangle> triangles, std::size_t vertex_count);
  std::size_t material_of(const Part& part);

  std::vector<View> views_;
  /// The accessor of each form's points. Those of its normals and its indices follow.
  std::unordered_map<const Mesh*, std::size_t> accessor_of_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> mesh_numbers_;
  std::map<std::pair<std::string_view, bool>, std::size_t> material_numbers_;
};

}  // namespace deckmesh::gltf
