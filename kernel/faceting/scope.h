#pragma once

#include <optional>
#include <span>

#include "kernel/faceting/fineness.h"
#include "kernel/model.h"

namespace deckmesh {

/// A model, and how much of it is to be faceted how finely.
struct Scope {
  const Model& model;
  /// From `region_bounds`, which is too slow to be asked again at each step.
  std::span<const Bounds> boxes;
  Fineness fineness;
  std::optional<Bounds> crop;

  /// Whether the crop leaves all of a region.
  bool holds(Index region) const { return !crop || crop->holds(boxes[region]); }
};

}  // namespace deckmesh
