#pragma once

#include <span>
#include <vector>

#include "kernel/geometry/half_spaces.h"
#include "kernel/geometry/noise.h"
#include "kernel/model.h"

// Questions that are put to the true shapes, in floating point and with no mesh.
namespace deckmesh {

/// A point within noise of the surface is on it. A shape with no volume holds no point.
Side side_of(const Shape& shape, const Vec3& point);

/// Of all points within `radius` of the centre, if that is quick to tell. `on` stands for doubt.
Side side_of_ball(const Shape& shape, const Vec3& centre, double radius);

/// If not, its facets are the shape itself.
bool is_curved(const Shape& shape);
/// Whether the shape is bounded and convex, and has convex facets that a plane can clip.
bool is_convex_solid(const Shape& shape);
/// Of its flat side.
double rim_radius(const Dish& dish);

/// Around a box that is given in a frame.
Bounds bounds_in(const Frame& frame, const Bounds& local);
Bounds bounds_of(const Shape& shape);
/// A box that holds the set, give or take rounding. It need not be the smallest, and it takes an
/// open sheet to bound nothing.
Bounds bounds_of(const Expression& expression, std::span<const Shape> shapes);
/// The same for each region.
std::vector<Bounds> region_bounds(const Model& model);

/// A point with few digits near the middle, or zero if the box has no size.
Vec3 round_middle_of(const Bounds& bounds);

}  // namespace deckmesh
