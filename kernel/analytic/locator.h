#pragma once

#include "kernel/geometry/box_tree.h"
#include "kernel/model.h"

namespace deckmesh {

/// For each region, a box around all points that it holds, even those that are only on it.
std::vector<Bounds> reach_of_regions(std::span<const Bounds> region_boxes);

/// Of all points in a ball. `on` stands for doubt.
Side side_of_ball(const Expression& set, std::span<const Shape> shapes, const Vec3& centre,
                  double radius);

/// Finds the regions at a point from the analytic model, which must outlive it.
class Locator {
 public:
  /// The boxes are those of `region_bounds`.
  Locator(const Model& model, std::span<const Bounds> region_boxes);

  /// All regions that hold the point, in order. Any thread may call it.
  std::vector<Index> holders(const Vec3& point) const;
  /// The shapes whose surfaces may decide which regions hold the points of a ball, some more than
  /// once. `only_last` passes over regions that a later one covers there.
  std::vector<Index> deciding_shapes(const Vec3& centre, double radius, bool only_last) const;

 private:
  const Model& model_;
  BoxTree regions_;
};

}  // namespace deckmesh
