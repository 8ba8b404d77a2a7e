#pragma once

#include "kernel/shapes.h"

// The plane figures that sweeps are made from.
namespace deckmesh {

/// Where an arc from `start` ends.
Vec3 arc_end(const Vec3& start, const Vec3& centre, double angle);

/// It need not be the smallest box.
Bounds bounds_of(const Section& section);
/// Negative inside. Its size is right close to an outline, and rough elsewhere.
double signed_distance(const Section& section, const Vec3& point);

/// From the first end plane to the second, over a point of the section.
double height_over(const Sweep& sweep, const Vec3& point);

}  // namespace deckmesh
