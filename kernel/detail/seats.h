#pragma once

#include "kernel/detail/true_face.h"

// Laying a point of the facets onto the true faces that meet there.
namespace deckmesh {

/// Faces that cross each other, the surest first, with nulls at the end.
using Seat = std::array<const TrueFace*, 3>;

/// Planes are surest, as a point on their facets is on them. Then come faces that cross at a clear
/// angle.
Seat seat_among(std::span<const TrueFace* const> faces, const Vec3& point, std::size_t most);

/// Where the faces do not meet nearby, the last is given up. A mesh stays closed all the same.
Vec3 laid_on(const Seat& seat, const Vec3& point);

}  // namespace deckmesh
