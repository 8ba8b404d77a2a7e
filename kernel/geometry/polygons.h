#pragma once

#include <span>

#include "kernel/vec3.h"

namespace deckmesh {

/// Square to a flat polygon, and as long as that is large.
Vec3 area_vector_of(std::span<const Vec3> polygon);
Vec3 mean_of(std::span<const Vec3> points);

}  // namespace deckmesh
