#pragma once

#include <span>
#include <vector>

#include "kernel/shapes.h"

// Planes and boxes, and what they leave of polygons and lines.
namespace deckmesh {

inline double height_over(const HalfSpace& half_space, const Vec3& point) {
  return dot(half_space.normal, point) - half_space.offset;
}

/// The six half-spaces whose intersection is the box: low x, high x, low y and so on.
std::array<HalfSpace, 6> sides_of(const Box& box);
std::array<HalfSpace, 6> sides_of(const Parallelepiped& block);
Box box_of(const Bounds& bounds);

/// What `half_space` leaves of a convex polygon.
std::vector<Vec3> clip_polygon(const std::vector<Vec3>& polygon, const HalfSpace& half_space);
/// The stretches of the lines that are within a box.
std::vector<Polyline> clip_lines(std::span<const Polyline> lines, const Bounds& bounds);
/// The corners of what `clips` leave of a finite box, some more than once.
std::vector<Vec3> corners_of(const Bounds& bounds, std::span<const HalfSpace> clips);

}  // namespace deckmesh
