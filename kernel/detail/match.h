#pragma once

#include "kernel/detail/approach.h"

namespace deckmesh {

/// Curved faces that stay close all the way round. If they are divided alike, their facets sag
/// alike, and the gap between them survives however thin it is.
struct Match {
  /// They are close along a circle around this direction. Without one, they are ellipsoids that are
  /// close all over.
  std::optional<Vec3> axis;
  /// The widest gap found on the way.
  double widest_gap = 0;
  /// That, as a share of the radius. Matched facets get the gap wrong by this share of their sag.
  double closeness = 0;
};

std::optional<Match> match_at(const Approach& approach);

/// The part of a direction that is square to an axis.
inline Vec3 away_from(const Vec3& axis, const Vec3& direction) {
  return direction - dot(direction, axis) * axis;
}

}  // namespace deckmesh
