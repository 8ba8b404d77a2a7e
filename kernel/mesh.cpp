#include "kernel/mesh.h"

#include "kernel/buckets.h"
#include "kernel/exact/point_set.h"

namespace deckmesh {

double volume(const Mesh& mesh) {
  // Measured from the middle, so that a small part far from the origin keeps its digits.
  const Vec3 centre = bounds_of(mesh).centre();
  double sum = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    sum += dot(a - centre, cross(b - a, c - a));
  }
  return sum / 6;
}

double area(const Mesh& mesh) {
  double sum = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    sum += length(cross(b - a, c - a));
  }
  return sum / 2;
}

Bounds bounds_of(const Mesh& mesh) {
  return Bounds::of(mesh.vertices);
}

Mesh welded(const Mesh& mesh) {
  Mesh result;
  exact::PointSet known(mesh.vertices.size());
  const auto point_at = [&](Index vertex) { return exact::Point{result.vertices[vertex]}; };
  for (const Triangle& triangle : mesh.triangles) {
    const std::array<Vec3, 3> at = mesh.corners(triangle);
    if (at[0] == at[1] || at[1] == at[2] || at[2] == at[0]) continue;
    Triangle& corners = result.triangles.emplace_back();
    for (std::size_t i = 0; i < 3; ++i) {
      corners[i] = known.find_or_add({at[i]}, static_cast<Index>(result.vertices.size()), point_at);
      if (corners[i] == result.vertices.size()) result.vertices.push_back(at[i]);
    }
  }
  return result;
}

bool is_closed(const Mesh& mesh) {
  const auto neighbours = [&](int step) {
    return Buckets<Index>(mesh.vertices.size(), [&](auto add) {
      for (const Triangle& triangle : mesh.triangles) {
        for (int i = 0; i < 3; ++i) add(triangle[i], triangle[(i + step) % 3]);
      }
    });
  };
  const Buckets<Index> leaving = neighbours(1);
  const Buckets<Index> arriving = neighbours(2);
  // A vertex has as many edges leaving as arriving, so the counts return to zero only if they
  // match.
  std::vector<int> balance(mesh.vertices.size());
  for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    for (const Index other : leaving[vertex]) ++balance[other];
    for (const Index other : arriving[vertex]) {
      if (--balance[other] < 0) return false;
    }
  }
  return true;
}

}  // namespace deckmesh
