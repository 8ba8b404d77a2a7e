#pragma once

#include "kernel/arrangement/solid.h"
#include "kernel/detail/detail.h"
#include "kernel/faceting/settled_shape.h"

namespace deckmesh {

/// The faces of a bounded shape, linked to their neighbours.
/// Throws InputError if the facets would be too many, or too small for their coordinates to hold.
Solid facet_shape(const SettledShape& shape, const Fineness& fineness, const Detail& detail = {});

}  // namespace deckmesh
