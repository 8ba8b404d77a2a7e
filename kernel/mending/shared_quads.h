#pragma once

#include "kernel/mesh.h"

namespace deckmesh {

/// Where two cells share a quadrilateral that is flat within `slack`, but each splits it its own
/// way, this gives both one split. Their triangles then cancel with no cutting, and leave no
/// sliver.
void split_shared_quads_alike(Mesh& mesh, double slack);

}  // namespace deckmesh
