#pragma once

#include "kernel/model.h"
#include "kernel/support/box_tree.h"

namespace deckmesh {

/// For each region, a box around all points that it holds, even those that are only on it.
std::vector<Bounds> reach_of_regions(const Model& model);

/// Finds the regions at a point from the analytic model, which must outlive it.
class Locator {
 public:
  explicit Locator(const Model& model);

  /// All regions that hold the point, in order. Any thread may call it.
  std::vector<Index> holders(const Vec3& point) const;

 private:
  const Model& model_;
  BoxTree regions_;
};

}  // namespace deckmesh
