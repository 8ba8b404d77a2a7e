#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "kernel/mesh.h"

// Reads and judges meshes as another program would: by coordinates, and with no code of the
// library.
namespace deckmesh::test {

using Corners = std::array<Vec3, 3>;

struct Soup {
  std::string name;
  std::vector<Corners> triangles;
};

Soup soup_of(const Mesh& mesh);
std::vector<Soup> read_obj(const std::filesystem::path& path);
/// Binary STL gives one soup, and ASCII STL one for each `solid`.
std::vector<Soup> read_stl(const std::filesystem::path& path);

/// Any format, by Assimp: a soup for each mesh of each node, in its place.
std::vector<Soup> read_with_assimp(const std::filesystem::path& path);

double volume_of(const Soup& soup);
double area_of(const Soup& soup);
Bounds extent_of(const Soup& soup);
/// Edges that are not run through equally often both ways.
std::size_t open_edges(const Soup& soup);
/// How many sets of triangles there are that no corner joins.
std::size_t piece_count(const Soup& soup);
std::size_t flat_triangles(const Soup& soup);
/// By CGAL's exact tests, the flat triangles and the pairs that meet anywhere but at common corners
/// and edges. Triangles on the same corners count as one.
std::size_t bad_triangles(const std::vector<Soup>& soups);
/// The triangles that are not met, facing the other way, in another soup.
Soup unshared_triangles(const std::vector<Soup>& soups);

/// Answers questions about points, for one closed soup.
class PointJudge {
 public:
  explicit PointJudge(const Soup& soup) : soup_(soup), extent_(extent_of(soup)) {}

  /// 1 inside an outward solid, and 0 outside.
  int winding(const Vec3& point) const;
  bool is_within(double distance, const Vec3& point) const;

 private:
  const Soup& soup_;
  Bounds extent_;
};

}  // namespace deckmesh::test
