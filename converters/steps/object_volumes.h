#pragma once

#include "converters/steps/layout.h"

namespace deckmesh {

/// `Layout::true_volumes` for independent objects. Space that several entities of one part hold
/// counts once.
TrueVolumes object_volumes(const Prepared& prepared, const MeshOptions& options);

}  // namespace deckmesh
