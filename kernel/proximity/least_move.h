#pragma once

#include <optional>
#include <span>

#include "kernel/shapes.h"

namespace deckmesh::proximity {

/// The shortest vector in all of a few half-spaces, if they share any.
std::optional<Vec3> least_move(std::span<const HalfSpace> limits);

}  // namespace deckmesh::proximity
