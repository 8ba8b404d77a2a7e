#pragma once

#include "kernel/meshes/partition.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {

/// Two ways to join the watched facets of a partition in which none cross, by their places in that
/// list. One more member, the last, stands for all other facets, whose parts are beyond doubt.
struct WatchedPatches {
  /// Those that meet two to an edge, and so have the same spaces beside them throughout.
  DisjointSets patches;
  /// Also those that agree about the spaces around an edge. If one has the right parts, all have.
  DisjointSets groups;
};

WatchedPatches patches_of(const Partition& partition, std::span<const Index> watched);

}  // namespace deckmesh
