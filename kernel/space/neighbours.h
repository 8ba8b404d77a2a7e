#pragma once

#include "kernel/faceting/joints.h"

namespace deckmesh {

/// What a quick look for planes between them tells of how independent objects lie to each other.
struct Neighbours {
  /// Objects in different clusters share no volume and enclose none. Each is in rising order.
  std::vector<std::vector<Index>> clusters;
  /// For each object of the model.
  std::vector<Index> cluster_of;
  /// Pairs of objects that touch within the rounding of the numbers, or seem to.
  std::vector<std::pair<Index, Index>> contacts;
};

Neighbours find_neighbours(const Model& model, std::span<const Index> objects,
                           const Joints& joints);

/// Sorts entities into groups that share no more volume with each other than rounding explains.
/// Those that touch may be put together too.
std::vector<std::vector<Index>> overlapping_entities(const Model& model,
                                                     std::span<const Index> entities,
                                                     const Joints& joints,
                                                     bool or_touching = false);

}  // namespace deckmesh
