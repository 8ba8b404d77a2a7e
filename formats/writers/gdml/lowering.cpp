#include "formats/writers/gdml/lowering.h"

#include "formats/writers/gdml/convex_solid.h"
#include "formats/writers/gdml/revolutions.h"
#include "formats/writers/gdml/sweeps.h"
#include "kernel/analytic/analytic.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh::gdml {
namespace {

using Kind = Expression::Kind;

/// A solid or all but that. With no solid, it is nothing or everything.
struct Body {
  std::optional<Solid> solid{};
  bool is_inverted = false;

  Body inverted() const { return {solid, !is_inverted}; }
};

/// The operands of an intersection, however it was written.
struct Intersection {
  std::vector<ConvexWall> walls{};
  /// Each with whether it is negated.
  std::vector<std::pair<const Expression*, bool>> others{};
};

/// Each result need only be right within its context: a convex set that the solids further up the
/// tree keep the whole in.
class Lowerer {
 public:
  Lowerer(std::span<const Shape> shapes, Solids& solids) : shapes_(shapes), solids_(solids) {}

  void gather(const Expression& expression, bool is_negated, Intersection& result) const {
    if (expression.kind == Kind::complement)
      return gather(expression.operands.front(), !is_negated, result);
    if (!expression.is_leaf() &&
        ((expression.kind == Kind::all_of) != is_negated || expression.operands.size() == 1)) {
      for (const Expression& operand : expression.operands) gather(operand, is_negated, result);
      return;
    }
    const auto* plane =
        expression.is_leaf() ? std::get_if<HalfSpace>(&shapes_[expression.shape]) : nullptr;
    if (plane != nullptr) {
      result.walls.emplace_back(is_negated ? plane->opposite() : *plane);
    } else if (const auto walls = expression.is_leaf() && !is_negated
                                      ? walls_of(shapes_[expression.shape])
                                      : std::nullopt) {
      result.walls.insert(result.walls.end(), walls->begin(), walls->end());
    } else {
      result.others.emplace_back(&expression, is_negated);
    }
  }

  Body lower(const Intersection& operands, const Convex& context) {
    const Convex inner = context.cut_by(operands.walls);
    if (!inner.has_volume()) return {};
    std::vector<Solid> kept;
    std::vector<Solid> removed;
    if (const std::optional<Solid> convex = convex_solid(operands.walls, context, solids_))
      kept.push_back(*convex);
    for (const auto& [operand, is_negated] : operands.others) {
      const Body body = lower_operand(*operand, is_negated, inner);
      if (body.solid) {
        (body.is_inverted ? removed : kept).push_back(*body.solid);
      } else if (!body.is_inverted) {
        return {};
      }
    }
    if (!kept.empty()) return {solids_.subtract(solids_.intersect(kept), removed)};
    if (removed.empty()) return Body{}.inverted();
    return {solids_.unite(removed), true};
  }

 private:
  /// A union is all but the intersection of what its operands leave.
  Body lower_operand(const Expression& expression, bool is_negated, const Convex& context) {
    if (expression.is_leaf() && !is_negated)
      return {lower_shape(shapes_[expression.shape], context)};
    Intersection opposite;
    gather(expression, !is_negated, opposite);
    return lower(opposite, context).inverted();
  }

  std::optional<Solid> lower_shape(const Shape& shape, const Convex& context) {
    if (std::ranges::none_of(cover_of(shape),
                             [&](const auto& walls) { return context.cut_by(walls).has_volume(); }))
      return std::nullopt;
    return std::visit(
        Overloaded{
            [&](const Bend& bend) { return solids_.torus(bend); },
            [&](const Sweep& sweep) { return sweep_solid(sweep, context, solids_); },
            [&](const Revolution& revolution) { return revolution_solid(revolution, solids_); },
            [&](const FaceSet& set) { return solids_.tessellated(set.frame, set.faces->mesh()); },
            [&](const Polyhedron& polyhedron) { return solids_.tessellated({}, polyhedron.mesh); },
            [](const auto& /*other*/) -> Solid {
              throw std::logic_error("GDML cannot express this shape");
            }},
        shape);
  }

  std::span<const Shape> shapes_;
  Solids& solids_;
};

}  // namespace

std::optional<Solid> solid_of(const Expression& expression, std::span<const Shape> shapes,
                              double size, Solids& solids) {
  const Bounds bounds = bounds_of(expression, shapes);
  const double margin = bounds.diagonal() / 50;
  const Convex context{bounds.padded(2 * margin), {}, 2 * noise * size};
  Lowerer lowerer(shapes, solids);
  Intersection whole;
  lowerer.gather(expression, false, whole);
  // Nothing further up keeps the whole in its box, so its own walls must, unless it is made of
  // bounded shapes. Walls that turn out to be idle are dropped again, the last first.
  bool has_plane = false;
  expression.for_each_shape([&](Index shape) {
    has_plane = has_plane || std::holds_alternative<HalfSpace>(shapes[shape]);
  });
  if (has_plane && !whole.others.empty()) {
    const auto sides = sides_of(box_of(bounds.padded(margin)));
    whole.walls.insert(whole.walls.end(), sides.begin(), sides.end());
  }
  const Body body = lowerer.lower(whole, context);
  if (body.is_inverted) throw std::logic_error("a bounded region has come out unbounded");
  return body.solid;
}

}  // namespace deckmesh::gdml
