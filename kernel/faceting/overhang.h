#pragma once

#include "kernel/detail/fineness.h"
#include "kernel/shapes.h"

namespace deckmesh {

/// How far the facets of an entity may stand out of it. They do where they span a hollow, and
/// everywhere if they keep its volume.
double overhang_of(const Shape& entity, const Fineness& fineness);

}  // namespace deckmesh
