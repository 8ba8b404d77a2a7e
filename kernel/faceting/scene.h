#pragma once

#include <map>
#include <optional>
#include <vector>

#include "kernel/arrangement/solid.h"
#include "kernel/faceting/scope.h"

namespace deckmesh {

/// A model with exact polyhedra in place of its shapes: the input of both engines.
struct Scene {
  std::vector<Solid> solids;
  /// One for each region of the model, over `solids`.
  std::vector<Expression> regions;
  /// A box around each region. It is empty if the region lies outside the crop.
  std::vector<Bounds> region_bounds;
  /// If set, the regions end at the surface of this solid.
  std::optional<Index> world;
  /// Unless clipping is direct, the solid of each shape that is in use, or else `no_index`.
  std::vector<Index> solid_of_shape;
  Diagnostics warnings;
  /// By shape, the polyhedra that stand in for the sheets.
  std::map<Index, Mesh> closed_sheets;
};

enum class Clipping {
  /// A convex shape is cut by the half-spaces that it is intersected with, which is quick.
  direct,
  /// Each half-space is a solid of its own, and the engine does the cutting.
  by_engine,
  /// The same, and the model's boundaries are solids too, whether or not a region uses them.
  with_boundaries,
};

/// Throws InputError if faceting fails. Every region must be bounded, at least within the crop.
Scene facet_model(const Scope& scope, Clipping clipping);

}  // namespace deckmesh
