#pragma once

#include "kernel/arrangement/solid.h"
#include "kernel/faceting/fineness.h"
#include "kernel/faceting/settled_shape.h"

namespace deckmesh {

/// The faces of a bounded shape, linked to their neighbours. Vertices lie on the true surface.
/// Throws InputError if the facets would be too many, or too small for their coordinates to hold.
Solid facet_shape(const SettledShape& shape, const Fineness& fineness);

}  // namespace deckmesh
