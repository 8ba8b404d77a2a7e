#pragma once

#include <span>
#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// Triangles on the points of a loop in space, and on no others, that have the loop as their
/// outline however it is warped. They do not depend on where the loop starts, and are only turned
/// over if it runs the other way, so a face that is given twice lies exactly on itself.
std::vector<Triangle> span_loop(std::span<const Vec3> loop);

}  // namespace deckmesh
