#pragma once

#include <map>

#include "kernel/analytic/narrower.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/model.h"

namespace deckmesh {

/// For each region, a box around all points that it holds, even those that are only on it.
std::vector<Bounds> reach_of_regions(std::span<const Bounds> region_boxes);

/// Of all points in a ball. `on` stands for doubt.
Side side_of_ball(const Expression& set, std::span<const Shape> shapes, const Vec3& centre,
                  double radius);

/// The expressions of a model's regions, which must outlive it, as they are at one place.
class LocalExpressions {
 public:
  explicit LocalExpressions(const Model& model);

  /// What `use` gives for an expression that is the region's within the zone.
  template <class Use>
  auto with(Index region, const Bounds& zone, const Use& use) const {
    const auto found = long_ones_.find(region);
    if (found == long_ones_.end()) return use(model_.regions[region].expression);
    return use(found->second.within(zone));
  }

 private:
  struct LongOne {
    Narrower narrower;
    std::vector<Index> shapes;
    BoxTree tree;

    Expression within(const Bounds& zone) const;
  };

  const Model& model_;
  std::map<Index, LongOne> long_ones_;
};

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
  LocalExpressions expressions_;
};

}  // namespace deckmesh
