#pragma once

#include <span>
#include <vector>

#include "kernel/model.h"

// Questions that are put to the true shapes, in floating point and with no mesh.
namespace deckmesh {

/// Lengths that differ by less than this share of the coordinates' size were meant to be equal.
inline constexpr double noise = 1e-12;
/// Outside this range of coordinates, the products of exact arithmetic would not fit in doubles.
inline constexpr double smallest_size = 1e-20;
inline constexpr double largest_size = 1e20;

/// A point within noise of the surface is on it. A shape with no volume holds no point.
Side side_of(const Shape& shape, const Vec3& point);

inline double height_over(const HalfSpace& half_space, const Vec3& point) {
  return dot(half_space.normal, point) - half_space.offset;
}

/// Of all points within `radius` of the centre, if that is quick to tell. `on` stands for doubt.
Side side_of_ball(const Shape& shape, const Vec3& centre, double radius);

/// Whether the shape is bounded and convex, and has convex facets that a plane can clip.
bool is_convex_solid(const Shape& shape);
/// Of its flat side.
double rim_radius(const Dish& dish);

Bounds bounds_of(const Shape& shape);
/// A box that holds the set, give or take rounding. It need not be the smallest, and it takes an
/// open sheet to bound nothing.
Bounds bounds_of(const Expression& expression, std::span<const Shape> shapes);
/// The same for each region.
std::vector<Bounds> region_bounds(const Model& model);

/// The six half-spaces whose intersection is the box: low x, high x, low y and so on.
std::array<HalfSpace, 6> sides_of(const Box& box);
std::array<HalfSpace, 6> sides_of(const Parallelepiped& block);
Box box_of(const Bounds& bounds);
/// A point with few digits near the middle, or zero if the box has no size.
Vec3 round_middle_of(const Bounds& bounds);

/// How much of the sky a triangle covers: positive from behind, and NaN from a point on it.
double solid_angle(const std::array<Vec3, 3>& corners, const Vec3& point);

/// What `half_space` leaves of a convex polygon.
std::vector<Vec3> clip_polygon(const std::vector<Vec3>& polygon, const HalfSpace& half_space);
/// The stretches of the lines that are within a box.
std::vector<Polyline> clip_lines(std::span<const Polyline> lines, const Bounds& bounds);
/// The corners of what `clips` leave of a finite box, some more than once.
std::vector<Vec3> corners_of(const Bounds& bounds, std::span<const HalfSpace> clips);

}  // namespace deckmesh
