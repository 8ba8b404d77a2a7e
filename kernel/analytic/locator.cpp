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

std::vector<Index> Locator::deciding_shapes(const Vec3& centre, double radius,
                                            bool only_last) const {
  std::vector<Index> near;
  regions_.for_each_meeting(Bounds{centre, centre}.padded(radius),
                            [&](Index region) { near.push_back(region); });
  std::ranges::sort(near, std::greater());
  std::vector<Index> shapes;
  for (const Index region : near) {
    const Expression& expression = model_.regions[region].expression;
    const Side side = side_of_ball(expression, model_.shapes, centre, radius);
    if (side == Side::inside && only_last) break;
    if (side == Side::on) expression.for_each_shape([&](Index shape) { shapes.push_back(shape); });
  }
  return shapes;
}

}  // namespace deckmesh
