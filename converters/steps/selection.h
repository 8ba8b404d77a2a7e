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
  /// Into `Model::drawings`.
  std::vector<Index> drawings;
  /// Whether each region was named by `exclude`.
  std::vector<bool> is_excluded;
};

/// Throws InputError if a pattern of `only` matches nothing, and warns if one of `exclude` does.
Selection select_parts(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);

/// What to say of a pattern that matches nothing.
std::string unmatched(std::string_view option, const std::string& pattern, const Model& model);

/// Of the surfaces and drawings that are selected.
std::vector<std::string_view> names_without_volume(const Model& model, const Selection& selection);

}  // namespace deckmesh
