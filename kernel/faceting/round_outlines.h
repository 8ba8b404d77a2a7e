#pragma once

#include "kernel/detail/detail.h"

// The unit circle and sphere, from which round shapes take their corners.
namespace deckmesh {

/// The corners of a unit circle about the frame's z: its spokes, or with none the `ordinary` ones.
std::vector<CirclePoint> circle_for(const Spokes* spokes, const Frame& frame,
                                    std::vector<CirclePoint> ordinary, const Fineness& fineness);

/// The facets of an ellipsoid, in its frame and before they are stretched by its radii.
UnitSphere sphere_for(const Frame& frame, const Vec3& radii, const Fineness& fineness,
                      const Detail& detail);

/// Moves the corners of a circle out until it has the area of the true one. Short sides move least.
void swell(std::vector<CirclePoint>& circle);

/// Moves each vertex of a closed mesh by the same multiple of its step, so that it has this volume.
void swell(Mesh& mesh, std::span<const Vec3> steps, double wanted_volume);

}  // namespace deckmesh
