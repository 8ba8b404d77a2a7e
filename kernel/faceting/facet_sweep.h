#pragma once

#include "kernel/detail/detail.h"
#include "kernel/shapes.h"

namespace deckmesh {

/// Where the two end planes cross within the section, it comes to an edge.
Mesh facet_sweep(const Sweep& sweep, const Fineness& fineness, const Detail& detail);

}  // namespace deckmesh
