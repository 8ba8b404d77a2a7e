#include "kernel/analytic/locator.h"

#include "kernel/analytic/analytic.h"

namespace deckmesh {

std::vector<Bounds> reach_of_regions(std::span<const Bounds> region_boxes) {
  std::vector<Bounds> boxes(region_boxes.begin(), region_boxes.end());
  for (Bounds& box : boxes) {
    if (!box.unbounded()) box = box.padded(2 * noise * box.magnitude());
  }
  return boxes;
}

Locator::Locator(const Model& model, std::span<const Bounds> region_boxes)
    : model_(model), regions_(reach_of_regions(region_boxes)) {}

std::vector<Index> Locator::holders(const Vec3& point) const {
  const auto side_of_shape = [&](Index shape) { return side_of(model_.shapes[shape], point); };
  std::vector<Index> result;
  regions_.for_each_meeting({point, point}, [&](Index region) {
    if (model_.regions[region].expression.holds(side_of_shape)) result.push_back(region);
  });
  std::ranges::sort(result);
  return result;
}

}  // namespace deckmesh
