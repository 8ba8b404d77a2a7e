#include "kernel/space/lost_regions.h"

#include "kernel/analytic/hulls.h"
#include "kernel/analytic/locator.h"
#include "kernel/space/arranged.h"
#include "kernel/space/owners.h"

namespace deckmesh {
namespace {

/// This is sure even where the two share a surface.
bool is_covered_by_one(const Scope& scope, Index region, std::span<const Index> later) {
  const Model& model = scope.model;
  const Convex hull = hull_of(model.regions[region].expression, scope.boxes[region], model.shapes);
  return !hull.has_volume() || std::ranges::any_of(later, [&](Index other) {
    return is_all(Side::inside, hull, model.regions[other].expression, model.shapes);
  });
}

/// Halves the box until each piece is plainly outside the region, or inside a later one.
bool is_covered_within(const Bounds& box, const Model& model, Index region,
                       std::span<const Index> later, int halvings) {
  const auto side = [&](Index of) {
    return side_of_ball(model.regions[of].expression, model.shapes, box.centre(),
                        box.diagonal() / 2);
  };
  if (side(region) == Side::outside ||
      std::ranges::any_of(later, [&](Index other) { return side(other) == Side::inside; }))
    return true;
  if (halvings == 0) return false;
  const int axis = dominant_axis(box.high - box.low);
  std::array halves{box, box};
  halves[0].high[axis] = halves[1].low[axis] = box.centre()[axis];
  return std::ranges::all_of(halves, [&](const Bounds& half) {
    return is_covered_within(half, model, region, later, halvings - 1);
  });
}

}  // namespace

bool look_for_lost_regions(const Scope& scope, std::span<const Index> absent, SceneMaker& maker) {
  const BoxTree tree(scope.boxes);
  std::vector<bool> is_sought(scope.boxes.size());
  std::vector<bool> chosen(scope.boxes.size());
  for (const Index region : absent) {
    const Bounds box = scope.cropped_box(region);
    std::vector<Index> later;
    tree.for_each_meeting(box, [&](Index other) {
      if (other > region) later.push_back(other);
    });
    if (is_covered_by_one(scope, region, later) ||
        is_covered_within(box, scope.model, region, later, 18))
      continue;
    is_sought[region] = true;
    chosen[region] = true;
    for (const Index other : later) chosen[other] = true;
  }
  if (std::ranges::count(is_sought, true) == 0) return false;

  maker.choose(std::move(chosen));
  const Arranged arranged = arrange_thoroughly(maker, Clipping::by_engine);
  maker.choose({});
  const Owners owners(arranged.scene);
  const auto is_found = [&](const Label& label) {
    const Index owner = owners.owner(label);
    return owner != no_index && is_sought[owner];
  };
  return std::ranges::any_of(arranged.arrangement.patches, [&](const Patch& patch) {
    return is_found(patch.front) || is_found(patch.back);
  });
}

}  // namespace deckmesh
