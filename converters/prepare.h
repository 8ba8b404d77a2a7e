#pragma once

#include "converters/assemble.h"
#include "kernel/faceting/fineness.h"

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

/// Of the surfaces and drawings that are selected.
std::vector<std::string_view> names_without_volume(const Model& model, const Selection& selection);

/// Of those that are selected, or else of all.
Bounds extent_of_solids(const Model& model, const Selection* selection);

/// A model as the options want it meshed.
struct Prepared {
  const Model& given;
  /// Unbounded regions are cropped. Where overlaps are faults, an excluded region is emptied.
  /// Independent objects need neither, and are too many to copy.
  std::optional<Model> edited;
  Selection selection;
  Fineness fineness;
  /// What is to be taken off all coordinates, in the model's unit.
  Vec3 offset{};

  const Model& model() const { return edited ? *edited : given; }
};

/// Throws InputError for bad options, and for an unbounded region with nothing to crop it to.
Prepared prepare(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
