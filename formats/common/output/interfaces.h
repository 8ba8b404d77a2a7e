#pragma once

#include <span>

#include "kernel/meshes/partition.h"
#include "kernel/part.h"

namespace deckmesh {

/// The triangles of all parts with each interface once. A part that is a surface is behind its
/// triangles.
Partition interfaces_of(std::span<const Part> parts);

/// From 1, with 0 for the outside.
inline Index region_number(Index part) {
  return part == no_index ? 0 : part + 1;
}

}  // namespace deckmesh
