#pragma once

#include <array>
#include <limits>

#include "kernel/geometry/noise.h"
#include "kernel/vec3.h"

namespace deckmesh {

/// The corner that faces the longest edge. Of a sliver's three corners, it gives the best normal.
inline int widest_corner(const std::array<Vec3, 3>& corners) {
  const auto opposite = [&](int i) {
    const Vec3 edge = corners[(i + 1) % 3] - corners[(i + 2) % 3];
    return dot(edge, edge);
  };
  return dominant_axis({opposite(0), opposite(1), opposite(2)});
}

/// Over the longest edge.
inline double least_height(const std::array<Vec3, 3>& corners) {
  const int top = widest_corner(corners);
  const Vec3 u = corners[(top + 1) % 3] - corners[top];
  const Vec3 v = corners[(top + 2) % 3] - corners[top];
  return u == v ? 0 : length(cross(u, v)) / length(u - v);
}

inline double distance_to(const std::array<Vec3, 3>& corners, const Vec3& point) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  bool is_over = normal != Vec3{};
  double to_edge = std::numeric_limits<double>::infinity();
  for (std::size_t from = 2, to = 0; to < 3; from = to++) {
    is_over = is_over && dot(cross(corners[to] - corners[from], point - corners[from]), normal) > 0;
    to_edge =
        std::min(to_edge, length(nearest_on_segment(point, corners[from], corners[to]) - point));
  }
  return is_over ? std::abs(dot(point - corners[0], normalized(normal))) : to_edge;
}

/// How much of the sky a triangle covers: positive from behind, and NaN from a point on it.
inline double solid_angle(const std::array<Vec3, 3>& corners, const Vec3& point) {
  const Vec3 a = corners[0] - point;
  const Vec3 b = corners[1] - point;
  const Vec3 c = corners[2] - point;
  const double product = length(a) * length(b) * length(c);
  const double sine = dot(a, cross(b, c));
  const double cosine =
      product + dot(a, b) * length(c) + dot(b, c) * length(a) + dot(c, a) * length(b);
  if (std::abs(sine) <= noise * product && cosine <= noise * product) return std::nan("");
  return 2 * std::atan2(sine, cosine);
}

/// 1 or -1, by the way it faces, if the line through a point along an axis passes through a
/// polygon; else 0. Ties are broken as if the line were moved aside, so it passes each edge on one
/// side only. `is_low(corner)` says that a corner is not past the point on the second axis after
/// that one, and `turn(from, to)` how the point lies to an edge.
template <class IsLow, class Turn>
int facing_over(std::size_t corner_count, const IsLow& is_low, const Turn& turn) {
  std::size_t from = corner_count - 1;
  bool from_low = is_low(from);
  int result = 0;
  for (std::size_t to = 0; to < corner_count; from = to++) {
    const bool to_low = is_low(to);
    const int rising = from_low ? 1 : -1;
    if (from_low != to_low && turn(from, to) == rising) result += rising;
    from_low = to_low;
  }
  return result;
}

}  // namespace deckmesh
