#pragma once

#include "kernel/vec3.h"

namespace deckmesh::remeshing {

inline Vec3 nearest_on_triangle(const std::array<Vec3, 3>& corners, const Vec3& point) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  Vec3 best = corners[0];
  bool is_over = normal != Vec3{};
  for (std::size_t from = 2, to = 0; to < 3; from = to++) {
    if (dot(cross(corners[to] - corners[from], point - corners[from]), normal) > 0) continue;
    is_over = false;
    const Vec3 foot = nearest_on_segment(point, corners[from], corners[to]);
    if (dot(foot - point, foot - point) < dot(best - point, best - point)) best = foot;
  }
  return is_over ? point - dot(point - corners[0], normal) / dot(normal, normal) * normal : best;
}

}  // namespace deckmesh::remeshing
