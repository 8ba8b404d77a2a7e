#pragma once

#include <optional>

#include "kernel/exact/geometry.h"

// The second try at what doubles cannot decide, in twice their precision. An answer is certain.
namespace deckmesh::exact {

/// For a meeting or a piercing that doubles cannot hold exactly. The coordinates of `known` that
/// are not NaN are exact already.
std::optional<Vec3> nearest_doubles_if_inexact(const Construction::Recipe& recipe,
                                               const Vec3& known);

/// As `orientation`, but zero stands for doubt.
int sure_orientation(const Vec3& p, const Vec3& q, const Vec3& r, const Vec3& s);

}  // namespace deckmesh::exact
