#pragma once

#include <limits>
#include <span>

#include "kernel/vec3.h"

namespace deckmesh {

/// A closed axis-aligned box. It starts out empty.
struct Bounds {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  Vec3 low{infinity, infinity, infinity};
  Vec3 high{-infinity, -infinity, -infinity};

  static Bounds everything() {
    return {{-infinity, -infinity, -infinity}, {infinity, infinity, infinity}};
  }
  static Bounds around(const Vec3& centre, const Vec3& reach) {
    return {centre - reach, centre + reach};
  }

  static Bounds of(std::span<const Vec3> points) {
    Bounds result;
    for (const Vec3& point : points) result.include(point);
    return result;
  }

  bool empty() const { return low.x > high.x || low.y > high.y || low.z > high.z; }
  bool unbounded() const { return !empty() && std::isinf(magnitude()); }
  Vec3 centre() const { return 0.5 * (low + high); }
  double diagonal() const { return empty() ? 0 : length(high - low); }
  /// The size of the largest coordinate.
  double magnitude() const {
    return empty() ? 0 : std::max(deckmesh::magnitude(low), deckmesh::magnitude(high));
  }

  void include(const Vec3& p) { include(Bounds{p, p}); }
  void include(const Bounds& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y),
           std::min(low.z, other.low.z)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y),
            std::max(high.z, other.high.z)};
  }

  bool meets(const Bounds& other) const { return !intersection(other).empty(); }
  bool holds(const Bounds& other) const {
    const Bounds both = intersection(other);
    return both.low == other.low && both.high == other.high;
  }
  Bounds intersection(const Bounds& other) const {
    Bounds result;
    for (int axis = 0; axis < 3; ++axis) {
      result.low[axis] = std::max(low[axis], other.low[axis]);
      result.high[axis] = std::min(high[axis], other.high[axis]);
    }
    return result.empty() ? Bounds{} : result;
  }
  Bounds padded(double margin) const {
    const Vec3 reach{margin, margin, margin};
    return empty() ? *this : Bounds{low - reach, high + reach};
  }
};

}  // namespace deckmesh
