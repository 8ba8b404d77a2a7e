#pragma once

#include <optional>
#include <vector>

#include "kernel/faceting/fineness.h"
#include "kernel/faceting/solid.h"
#include "kernel/model.h"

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
};

enum class Clipping {
  /// A convex shape is cut by the half-spaces that it is intersected with, which is quick.
  direct,
  /// Each half-space is a solid of its own, and the engine does the cutting.
  by_engine,
};

/// Throws InputError if a region is unbounded and there is no `crop`, or if faceting fails.
Scene facet_model(const Model& model, const Fineness& fineness, const std::optional<Bounds>& crop,
                  Clipping clipping);

}  // namespace deckmesh
