#include "kernel/rounding/nearest_features.h"

namespace deckmesh {
namespace {

void keep_nearer(NearestFeatures::Pair& best, const NearestFeatures::Pair& other) {
  if (other.distance < best.distance) best = other;
}

double distance_over(const std::array<Vec3, 3>& corners, const Vec3& point) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  for (std::size_t i = 0; i < 3; ++i) {
    if (dot(cross(corners[(i + 1) % 3] - corners[i], point - corners[i]), normal) <= 0)
      return Bounds::infinity;
  }
  return std::abs(dot(normal, point - corners[0])) / length(normal);
}

NearestFeatures::Pair passing(const Grid& grid, Index a, Index b, Index c, Index d) {
  const Vec3 u = grid[b] - grid[a];
  const Vec3 v = grid[d] - grid[c];
  const Vec3 gap = grid[c] - grid[a];
  const Vec3 normal = cross(u, v);
  const double s = dot(cross(gap, v), normal) / dot(normal, normal);
  const double t = dot(cross(gap, u), normal) / dot(normal, normal);
  if (!(s > 0 && s < 1 && t > 0 && t < 1)) return {};
  return {length(gap + t * v - s * u), {a, b, c, d}, grid[a] + 0.5 * (s * u + gap + t * v)};
}

}  // namespace

NearestFeatures::NearestFeatures(const Grid& grid, const Triangle& first, const Triangle& second) {
  for (const Triangle* own : {&first, &second}) {
    for (const Index vertex : *own) {
      for (const Index which : {0U, 1U}) {
        const Triangle& other = which == 0 ? first : second;
        for (std::size_t i = 0; i < 3; ++i) {
          const Index a = other[i];
          const Index b = other[(i + 1) % 3];
          if (vertex == a || vertex == b) {
            keep_nearer(corners, {grid.distance(a, b), {a, b}});
            continue;
          }
          keep_nearer(corners, {grid.distance(vertex, a), {vertex, a}});
          const Vec3 along = grid[b] - grid[a];
          const Vec3 arm = grid[vertex] - grid[a];
          if (dot(arm, along) > 0 && dot(arm, along) < dot(along, along))
            keep_nearer(corner_and_edge,
                        {length(cross(arm, along)) / length(along), {vertex, a, b}});
        }
        if (std::ranges::count(other, vertex) == 0)
          keep_nearer(corner_and_face,
                      {distance_over(grid.corners(other), grid[vertex]), {vertex, which}});
      }
    }
  }
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      const std::array ends{first[i], first[(i + 1) % 3], second[j], second[(j + 1) % 3]};
      if (ends[0] != ends[2] && ends[0] != ends[3] && ends[1] != ends[2] && ends[1] != ends[3])
        keep_nearer(edges, passing(grid, ends[0], ends[1], ends[2], ends[3]));
    }
  }
}

}  // namespace deckmesh
