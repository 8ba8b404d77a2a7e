#pragma once

#include <optional>
#include <span>

#include "kernel/faceting/tubes.h"
#include "kernel/model.h"

namespace deckmesh {

/// The entity of a plant that a shape stands for.
struct Origin {
  /// Absent if the shape is true itself.
  std::optional<Shape> entity{};
  Fit fit{};
  /// As in `Model`.
  Vec3 slack{};
  /// The shapes that have its very rings.
  std::array<Index, 2> joined{no_index, no_index};
};

/// A model, and how much of it is to be faceted how finely.
struct Scope {
  const Model& model;
  /// From `region_bounds`, which is too slow to be asked again at each step.
  std::span<const Bounds> boxes;
  Fineness fineness;
  std::optional<Bounds> crop;
  /// By shape, or empty.
  std::span<const Origin> origins{};
  /// By shape, as `Detail::refinement`, or empty.
  std::span<const double> refinements{};

  Bounds cropped_box(std::size_t region) const {
    return boxes[region].intersection(crop.value_or(Bounds::everything()));
  }
  /// Whether the crop leaves all of a region.
  bool holds(Index region) const { return !crop || crop->holds(boxes[region]); }
};

}  // namespace deckmesh
