#pragma once

#include <span>

#include "kernel/meshes/partition.h"
#include "kernel/part.h"

namespace deckmesh {

/// The triangles of all parts with each interface once. A part that is a surface is behind its
/// triangles.
Partition interfaces_of(std::span<const Part> parts);

}  // namespace deckmesh
