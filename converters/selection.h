#pragma once

#include "converters/assemble.h"

namespace deckmesh {

/// Which parts the options ask for, before any has a mesh.
struct Selection {
  std::vector<Part> solids;
  /// Into `solids`, or `no_index` for a region that is left out.
  std::vector<Index> part_of_region;
  /// Into `Model::surfaces`.
  std::vector<Index> surfaces;
};

/// Throws InputError if a pattern of `only` matches nothing, and warns if one of `exclude` does.
Selection select_parts(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
