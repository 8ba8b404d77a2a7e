#pragma once

#include "converters/prepare.h"
#include "converters/target.h"

// The two ways to give the selected solids their meshes.
namespace deckmesh {

/// What both need.
struct SolidsJob {
  const MeshOptions& options;
  Fineness fineness;
  Target& target;
  Diagnostics& diagnostics;
};

/// Divides space among the regions, exactly. Returns the parts of which something is left, and adds
/// the names of those that have no volume to `absent`.
std::vector<Part> partitioned_solids(const Model& model, std::vector<Part> parts,
                                     std::span<const Index> part_of_region, const SolidsJob& job,
                                     std::vector<std::string>& absent);

/// Facets each object by itself. Only a crop or a grouping costs booleans, unless the format cannot
/// hold overlaps.
std::vector<Part> independent_solids(const Model& model, Selection& selection, bool may_overlap,
                                     const SolidsJob& job);

}  // namespace deckmesh
