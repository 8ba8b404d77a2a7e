#pragma once

#include <array>
#include <optional>

#include "kernel/vec3.h"

namespace deckmesh {

/// The half-space behind a plane.
struct Flat {
  /// dot(direction, p) = offset.
  Vec3 direction;
  double offset = 0;
  /// If set, the plane runs exactly through these, which turn anticlockwise about `direction`.
  std::optional<std::array<Vec3, 3>> points;
  /// Whether the front of the plane is against `direction`.
  bool flipped = false;

  Flat opposite() const { return {direction, offset, points, !flipped}; }
  auto operator<=>(const Flat&) const = default;
};

}  // namespace deckmesh
