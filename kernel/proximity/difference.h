#pragma once

#include "kernel/proximity/chunk.h"

namespace deckmesh::proximity {

class Simplex;

/// How two convex sets lie to each other.
struct Gap {
  /// Zero if they meet. The true distance is between the two.
  double distance = 0;
  double at_least = 0;
  /// From the first toward the second, unless they meet.
  Vec3 normal{};
  /// The nearest point of each, or one that they share. The second is given where it was before it
  /// moved.
  std::array<Vec3, 2> points{};
};

/// A straight move of the second set, at whose end it only touches the first.
struct Escape {
  Vec3 way;
  double distance = Bounds::infinity;
  /// Of the plane that then parts them, toward the second. Zero if it is not known.
  Vec3 normal{};

  /// The moves that end beyond that plane.
  HalfSpace free_moves() const { return {-normal, -distance * dot(normal, way)}; }
};

/// The moves of one convex set after which it meets another. They are a convex set themselves: the
/// Minkowski difference. Each of the two is the hull of some chunks, which must outlive this.
class Difference {
 public:
  Difference(std::span<const Chunk> first, std::span<const Chunk> second);
  Difference(const Chunk& first, const Chunk& second)
      : Difference(std::span(&first, 1), std::span(&second, 1)) {}

  /// It stops once the distance is known to be over `enough`, or known to a share of itself.
  Gap gap(const Vec3& move, double enough, double precision = 1e-9) const;
  bool holds(const Vec3& move) const;
  /// Whether they meet for some move within `slack` of this one along each axis, and for all.
  bool holds_some(const Vec3& move, const Vec3& slack) const;
  bool holds_all(const Vec3& move, const Vec3& slack) const;

  /// Where a ray from no move leaves for good. They must meet somewhere along it.
  Escape escape_along(const Vec3& way) const;
  /// The shortest further move. They must meet for all moves within `room` of this one.
  Escape least_escape(const Vec3& move, double room) const;

 private:
  /// As `gap`, but for the points.
  Gap close_in(Simplex& simplex, const Vec3& move, double enough, double precision) const;
  /// The two points whose difference is furthest that way.
  std::array<Vec3, 2> furthest(const Vec3& direction) const;
  double reach(const Vec3& direction) const;

  std::span<const Chunk> first_;
  std::span<const Chunk> second_;
  /// Around the difference.
  Bounds box_;
  /// What rounding leaves in doubt.
  double fuzz_ = 0;
  /// The first set is grown by a box of these half sizes.
  Vec3 padding_;
};

}  // namespace deckmesh::proximity
