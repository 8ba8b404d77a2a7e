#pragma once

#include "kernel/arrangement/arrangement.h"
#include "kernel/arrangement/cut_solid.h"

namespace deckmesh {

/// Whether `outer` could hold a whole shell of `inner`, which it does not touch.
bool may_hold(const Solid& outer, const Solid& inner);

/// Takes the patches of solid `number` out of `cut`, and labels them. A patch that also lies on an
/// earlier solid is left to that one. `partners` are the solids that it touches, and `holders` the
/// others that may hold it.
std::vector<Patch> label_patches(std::span<const Solid> solids, Index number, CutSolid& cut,
                                 std::span<const Index> partners, std::span<const Index> holders);

}  // namespace deckmesh
