#pragma once

#include <span>
#include <vector>

#include "kernel/faceting/settled_shape.h"
#include "kernel/shapes.h"

namespace deckmesh {

/// Makes planes, axes and radii that agree within noise the same.
///
/// `extents[i]` is the finite box in which shape i matters; its coordinates set how much is noise.
/// A shape with an empty extent settles to nothing. Shapes with small coordinates go first, so a
/// large one moves to meet a small one and never the reverse.
std::vector<SettledShape> settle(std::span<const Shape> shapes, std::span<const Bounds> extents);

}  // namespace deckmesh
