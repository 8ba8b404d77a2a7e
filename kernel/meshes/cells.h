#pragma once

#include "kernel/meshes/partition.h"

namespace deckmesh {

/// The connected pieces of space that the facets of a partition wall off. Pieces that touch only
/// along an edge or at a point are different cells. Cell 0 is the one that reaches to infinity.
struct Cells {
  /// The same vertices and facets, with cells in place of parts.
  Partition partition;
  /// The part that each cell is a piece of, or `no_index`.
  std::vector<Index> parts;
};

Cells find_cells(Partition partition);

}  // namespace deckmesh
