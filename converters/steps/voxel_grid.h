#pragma once

#include "converters/voxelize.h"
#include "kernel/analytic/voxels.h"

namespace deckmesh {

/// The grid that the options ask for over a box. Throws InputError, and warns if it is too small.
VoxelGrid grid_over(const Bounds& box, const VoxelOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
