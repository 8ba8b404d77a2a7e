#pragma once

#include "kernel/faceting/joints.h"
#include "kernel/faceting/scope.h"

namespace deckmesh {

/// Some independent objects as a model of their own, for the exact kernel to work on.
struct Excerpt {
  /// With the true shapes.
  Model model;
  /// The same regions, over polyhedra with the facets that plain conversion gives.
  Model faceted;
  /// Of the shapes of `faceted`.
  std::vector<Origin> origins;
  /// Around the true regions.
  std::vector<Bounds> boxes;
  /// The entities that cross themselves, which neither model has: their object's place in the
  /// excerpt, and their mesh.
  std::vector<std::pair<Index, Mesh>> left_out;

  /// The facets, as far as the scope of the whole model takes them in.
  Scope within(const Scope& whole) const {
    return {faceted, boxes, whole.fineness, whole.crop, origins};
  }
};

/// What to do where the end of a tube was meant to rest on another entity.
enum class Seats {
  as_given,
  /// Push it in by the rounding of the numbers, so that no gap is left between them.
  closed,
  /// Leave it, and let no tube take the ring of another either.
  unjoined,
};

Excerpt excerpt_of(const Model& model, std::span<const Index> objects, const Joints& joints,
                   const Fineness& fineness, Seats seats);

}  // namespace deckmesh
