#pragma once

#include "kernel/arrangement/solid.h"

namespace deckmesh {

/// Keeps exactly the part of a strictly convex solid that is behind `flat`. If that part has no
/// volume, the solid is left with no faces.
void clip(Solid& solid, const Flat& flat, bool is_end = false);

}  // namespace deckmesh
