#include "kernel/nesting/judge.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/hulls.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

Judge::Judge(const Scope& scope, const Layers& layers)
    : model_(scope.model), layers_(layers), regions_(model_.regions.size()) {
  parallel_for(regions_.size(), [&](std::size_t i) {
    if (!layers.shows[i]) return;
    const Expression& expression = model_.regions[i].expression;
    const Convex hull = hull_of(expression, scope.boxes[i], model_.shapes);
    Facts& facts = regions_[i] = {hull.box, {hull}, is_convex(expression, model_.shapes)};
    expression.for_each_shape(
        [&](Index shape) { facts.is_flat = facts.is_flat && !is_curved(model_.shapes[shape]); });
  });
}

bool Judge::overlap(Index earlier, Index later) const {
  const bool facets_overlap = layers_.overlaps.contains({earlier, later});
  if (regions_[earlier].is_flat && regions_[later].is_flat) return facets_overlap;
  return facets_overlap ? !are_apart(earlier, later) : may_overlap_unseen(earlier, later);
}

bool Judge::holds(Index earlier, Index later) const {
  const auto seen = layers_.overlaps.find({earlier, later});
  if (regions_[earlier].is_flat && regions_[later].is_flat)
    return seen != layers_.overlaps.end() && seen->second.later_is_within;
  return box(earlier).padded(box(later).diagonal()).holds(box(later)) &&
         is_all(Side::inside, later, earlier);
}

bool Judge::are_apart(Index earlier, Index later) const {
  return is_all(Side::outside, later, earlier) || is_all(Side::outside, earlier, later);
}

bool Judge::is_all(Side side, Index region, Index other) const {
  return std::ranges::all_of(regions_[region].cover, [&](const Convex& piece) {
    return deckmesh::is_all(side, piece, model_.regions[other].expression, model_.shapes);
  });
}

}  // namespace deckmesh
