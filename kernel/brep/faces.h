#pragma once

#include "kernel/brep/boundary.h"
#include "kernel/brep/brep.h"
#include "kernel/brep/tolerances.h"

namespace deckmesh::brep {

/// Reads the true faces and edges off the facets of a solid. Throws TopologyError, but a result
/// may be wrong all the same where the facets have not shown the true topology. So judge it.
Brep brep_of(const Boundary& boundary, const Tolerances& tolerances);

}  // namespace deckmesh::brep
