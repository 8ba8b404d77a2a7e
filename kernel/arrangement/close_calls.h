#pragma once

#include "kernel/arrangement/cut_solid.h"

namespace deckmesh {

/// The places where rounding to single precision could tangle the triangles of solid
/// `number`: with those of its contacts, or if it is convex, with each other.
std::vector<CloseCall> close_calls_of(const Solid& solid, Index number, const CutSolid& cut,
                                      std::span<const Touch* const> touches);

}  // namespace deckmesh
