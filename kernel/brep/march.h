#pragma once

#include "kernel/brep/brep.h"
#include "kernel/brep/stretches.h"

namespace deckmesh::brep {

/// A spline along a stretch that is not between planes. It follows the true curve from end to end,
/// and takes only its start and its way round from the facets. Throws TopologyError.
Spline spline_along(const Stretch& stretch, const Tolerances& tolerances);

}  // namespace deckmesh::brep
