#pragma once

#include "kernel/analytic/spans.h"

namespace deckmesh::proximity {

/// What lies between two curves of a section, which both run from one x to a greater one.
struct Strip {
  /// The lower and the upper. An arc turns by a right angle at most.
  std::array<Span, 2> sides;

  /// How far its convex hull may reach beyond one side.
  double error(std::size_t side) const;
  /// A point of the hull that is furthest that way.
  Vec3 furthest(const Vec3& direction) const;
  /// Outward from the chord of a side, with length 1.
  Vec3 normal(std::size_t side) const;
  /// The height of a point over a curved side, and the normal there. Far within it is rough.
  std::pair<double, Vec3> level(std::size_t side, const Vec3& point) const;
  std::array<Strip, 2> halves() const;
};

/// The outlines must not cross, and the holes must lie apart within the first.
std::vector<Strip> strips_of(const Section& section);

}  // namespace deckmesh::proximity
