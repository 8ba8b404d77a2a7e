#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "kernel/shapes.h"

// Questions about convex sets, answered from their true surfaces. A polytope around the set is cut
// down with tangent planes until it settles the question.
namespace deckmesh {

/// One wall of a convex set. A cylinder or a cone stands for its curved wall alone, with no ends.
using ConvexWall = std::variant<HalfSpace, Ellipsoid, Cylinder, Cone>;

/// What lies within a finite box and behind all the walls.
struct Convex {
  Bounds box;
  std::vector<ConvexWall> walls{};
  /// Anything thinner than this is noise.
  double fuzz = 0;

  /// With more walls.
  Convex cut_by(const std::vector<ConvexWall>& more) const;

  /// Whether it is thicker than noise. In doubt, it is.
  bool has_volume() const { return inner_point().has_value(); }
  std::optional<Vec3> inner_point() const;
  /// Whether no point is beyond a wall by more than noise. In doubt, some point is.
  bool lies_behind(const ConvexWall& wall) const;
  /// A little more than the greatest dot(direction, p).
  double reach(const Vec3& direction) const;
};

/// Nothing unless the shape is convex and these kinds of wall bound it.
std::optional<std::vector<ConvexWall>> walls_of(const Shape& shape);

/// Convex sets that together hold a bounded shape of any kind, each given by its walls.
std::vector<std::vector<ConvexWall>> cover_of(const Shape& shape);

}  // namespace deckmesh
