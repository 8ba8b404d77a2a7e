#pragma once

#include <vector>

#include "kernel/mesh.h"
#include "kernel/support/buckets.h"

// Choosing among the triangles of a mesh.
namespace deckmesh {

/// Twice as long as the triangle is large.
inline Vec3 normal_of(const Mesh& mesh, Index triangle) {
  const auto [a, b, c] = mesh.corners(mesh.triangles[triangle]);
  return cross(b - a, c - a);
}

inline Vec3 middle_of(const Mesh& mesh, Index triangle) {
  const auto [a, b, c] = mesh.corners(mesh.triangles[triangle]);
  return (a + b + c) / 3;
}

double area_of(const Mesh& mesh, std::span<const Index> triangles);

/// The triangles for whose numbers `keeps` holds, on all the vertices.
template <class Keeps>
Mesh filtered(const Mesh& mesh, const Keeps& keeps) {
  Mesh result{mesh.vertices, {}};
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    if (keeps(i)) result.add(mesh.triangles[i], mesh.finish(i));
  }
  return result;
}

/// Takes the marked triangles out of a mesh, and returns them. Each has only the vertices it uses.
Mesh take_out(Mesh& mesh, const std::vector<bool>& is_marked);

/// A component is all the triangles that edges join, however many meet at each edge.
struct Components {
  /// They are numbered in the order of their first triangles.
  std::vector<Index> of_triangle;
  /// Whether each runs through every edge equally often both ways.
  std::vector<bool> is_closed;

  std::size_t size() const { return is_closed.size(); }
  Buckets<Index> triangles() const;
  /// A mark for each triangle, from one for each component.
  std::vector<bool> spread(const std::vector<bool>& marks) const;
};
Components components_of(const Mesh& mesh);

struct SurfacePoint {
  Index triangle = no_index;
  Vec3 point;
};
/// Points that are spread evenly over some triangles by their area, and clear of their edges.
std::vector<SurfacePoint> spread_over(const Mesh& mesh, std::span<const Index> triangles,
                                      std::size_t count);

}  // namespace deckmesh
