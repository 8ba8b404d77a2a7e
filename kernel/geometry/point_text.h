#pragma once

#include <string>

#include "kernel/vec3.h"

namespace deckmesh {

/// "(1, 2.5, 3)", with the fewest digits that keep each coordinate to `within`.
std::string point_text(const Vec3& point, double within);

}  // namespace deckmesh
