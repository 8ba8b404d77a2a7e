#pragma once

#include "kernel/geometry/box_tree.h"
#include "kernel/model.h"

namespace deckmesh {

/// For each region, a box around all points that it holds, even those that are only on it.
std::vector<Bounds> reach_of_regions(std::span<const Bounds> region_boxes);

/// Finds the regions at a point from the analytic model, which must outlive it.
class Locator {
 public:
  /// The boxes are those of `region_bounds`.
  Locator(const Model& model, std::span<const Bounds> region_boxes);

  /// All regions that hold the point, in order. Any thread may call it.
  std::vector<Index> holders(const Vec3& point) const;

 private:
  const Model& model_;
  BoxTree regions_;
};

}  // namespace deckmesh
