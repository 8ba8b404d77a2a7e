#pragma once

#include <span>

#include "kernel/bounds.h"

namespace deckmesh {

/// The points whose heights along a direction lie between two values.
struct Slab {
  Vec3 normal;
  double low = 0;
  double high = 0;

  /// It holds all that is within `margin` of the points.
  static Slab around(std::span<const Vec3> points, const Vec3& normal, double margin);

  bool meets(const std::array<Vec3, 3>& corners) const {
    const Vec3 at{dot(normal, corners[0]), dot(normal, corners[1]), dot(normal, corners[2])};
    return std::min({at.x, at.y, at.z}) <= high && std::max({at.x, at.y, at.z}) >= low;
  }
};

/// A place where rounding may tangle facets: what a box and two slabs share. The box alone would
/// hold far too much around a long slanting edge.
struct CloseCall {
  Bounds box;
  /// As they start out, they hold all of space.
  std::array<Slab, 2> slabs{};

  /// It holds all that is within `margin` of a thin triangle.
  static CloseCall around(const std::array<Vec3, 3>& corners, double margin);

  /// `factor` is positive.
  void scale(double factor);
};

}  // namespace deckmesh
