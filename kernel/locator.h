#pragma once

#include "kernel/box_tree.h"
#include "kernel/model.h"

namespace deckmesh {

/// Finds the region at a point from the analytic model, which must outlive it.
class Locator {
 public:
  explicit Locator(const Model& model);

  /// The last region that holds the point, or `no_index`. Any thread may call it.
  Index owner(const Vec3& point) const;

 private:
  const Model& model_;
  BoxTree regions_;
};

}  // namespace deckmesh
