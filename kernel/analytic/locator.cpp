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

Side side_of_ball(const Expression& set, std::span<const Shape> shapes, const Vec3& centre,
                  double radius) {
  if (set.is_leaf()) return side_of_ball(shapes[set.shape], centre, radius);
  const auto opposite = [](Side side) {
    return side == Side::on ? side : (side == Side::inside ? Side::outside : Side::inside);
  };
  if (set.kind == Expression::Kind::complement)
    return opposite(side_of_ball(set.operands[0], shapes, centre, radius));
  const Side deciding = set.kind == Expression::Kind::all_of ? Side::outside : Side::inside;
  Side result = opposite(deciding);
  for (const Expression& operand : set.operands) {
    const Side side = side_of_ball(operand, shapes, centre, radius);
    if (side == deciding) return side;
    if (side == Side::on) result = side;
  }
  return result;
}

LocalExpressions::LocalExpressions(const Model& model) : model_(model) {
  for (Index region = 0; region < model.regions.size(); ++region) {
    std::optional<Narrower> narrower = Narrower::if_worth_it(model.regions[region].expression);
    if (!narrower) continue;
    std::vector<Index> shapes = narrower->shapes();
    std::vector<Bounds> boxes(shapes.size());
    std::ranges::transform(shapes, boxes.begin(),
                           [&](Index shape) { return bounds_of(model.shapes[shape]); });
    long_ones_.emplace(
        region, LongOne{std::move(*narrower), std::move(shapes), BoxTree(reach_of_regions(boxes))});
  }
}

Expression LocalExpressions::LongOne::within(const Bounds& zone) const {
  std::vector<Index> near;
  tree.for_each_meeting(zone, [&](Index i) { near.push_back(shapes[i]); });
  return narrower.among(near);
}

Locator::Locator(const Model& model, std::span<const Bounds> region_boxes)
    : model_(model), regions_(reach_of_regions(region_boxes)), expressions_(model) {}

std::vector<Index> Locator::holders(const Vec3& point) const {
  const auto side_of_shape = [&](Index shape) { return side_of(model_.shapes[shape], point); };
  const auto holds = [&](const Expression& set) { return set.holds(side_of_shape); };
  std::vector<Index> result;
  regions_.for_each_meeting({point, point}, [&](Index region) {
    if (expressions_.with(region, {point, point}, holds)) result.push_back(region);
  });
  std::ranges::sort(result);
  return result;
}

std::vector<Index> Locator::deciding_shapes(const Vec3& centre, double radius,
                                            bool only_last) const {
  std::vector<Index> near;
  const Bounds zone = Bounds{centre, centre}.padded(radius);
  regions_.for_each_meeting(zone, [&](Index region) { near.push_back(region); });
  std::ranges::sort(near, std::greater());
  std::vector<Index> shapes;
  const auto look_at = [&](const Expression& set) {
    const Side side = side_of_ball(set, model_.shapes, centre, radius);
    if (side == Side::on) set.for_each_shape([&](Index shape) { shapes.push_back(shape); });
    return side;
  };
  for (const Index region : near) {
    if (expressions_.with(region, zone, look_at) == Side::inside && only_last) break;
  }
  return shapes;
}

}  // namespace deckmesh
