#pragma once

#include "kernel/faceting/fineness.h"
#include "kernel/shapes.h"

namespace deckmesh {

/// From the first end plane to the second, over a point of the section.
double height_over(const Sweep& sweep, const Vec3& point);

/// Where the two end planes cross within the section, it comes to an edge.
Mesh facet_sweep(const Sweep& sweep, const Fineness& fineness);

}  // namespace deckmesh
