#include "kernel/analytic/hulls.h"

#include "kernel/analytic/analytic.h"

namespace deckmesh {
namespace {

using Kind = Expression::Kind;

/// Returns whether the walls say all that the expression does.
bool gather_walls(const Expression& expression, bool is_negated, std::span<const Shape> shapes,
                  std::vector<ConvexWall>& walls) {
  if (expression.kind == Kind::complement)
    return gather_walls(expression.operands.front(), !is_negated, shapes, walls);
  if (expression.is_leaf()) {
    const Shape& shape = shapes[expression.shape];
    if (const auto* plane = std::get_if<HalfSpace>(&shape)) {
      walls.emplace_back(is_negated ? plane->opposite() : *plane);
      return true;
    }
    const auto own = is_negated ? std::nullopt : walls_of(shape);
    if (own) walls.insert(walls.end(), own->begin(), own->end());
    return own.has_value();
  }
  if ((expression.kind == Kind::all_of) == is_negated && expression.operands.size() != 1)
    return false;
  bool is_whole = true;
  for (const Expression& operand : expression.operands)
    is_whole = gather_walls(operand, is_negated, shapes, walls) && is_whole;
  return is_whole;
}

}  // namespace

Convex hull_of(const Expression& region, const Bounds& bounds, std::span<const Shape> shapes) {
  Convex hull{bounds.padded(bounds.diagonal() / 50), {}, 2 * noise * bounds.magnitude()};
  gather_walls(region, false, shapes, hull.walls);
  return hull;
}

bool is_convex(const Expression& region, std::span<const Shape> shapes) {
  std::vector<ConvexWall> ignored;
  return gather_walls(region, false, shapes, ignored);
}

bool is_all(Side side, const Convex& piece, const Expression& expression,
            std::span<const Shape> shapes) {
  if (expression.kind == Kind::complement)
    return is_all(side == Side::inside ? Side::outside : Side::inside, piece,
                  expression.operands.front(), shapes);
  if (expression.is_leaf() && side == Side::outside &&
      !piece.box.meets(bounds_of(shapes[expression.shape])))
    return true;
  std::vector<ConvexWall> walls;
  if (gather_walls(expression, false, shapes, walls)) {
    if (side == Side::outside) return !piece.cut_by(walls).has_volume();
    return std::ranges::all_of(walls,
                               [&](const ConvexWall& wall) { return piece.lies_behind(wall); });
  }
  if (expression.is_leaf()) {
    const Shape& shape = shapes[expression.shape];
    return side == Side::outside && !bounds_of(shape).unbounded() &&
           std::ranges::none_of(cover_of(shape),
                                [&](const auto& part) { return piece.cut_by(part).has_volume(); });
  }
  const auto settles = [&](const Expression& operand) {
    return is_all(side, piece, operand, shapes);
  };
  return (expression.kind == Kind::all_of) == (side == Side::inside)
             ? std::ranges::all_of(expression.operands, settles)
             : std::ranges::any_of(expression.operands, settles);
}

}  // namespace deckmesh
