// The box around a set that is built from shapes; declared in analytic.h.

#include "kernel/analytic/analytic.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

using Kind = Expression::Kind;

/// Past this many, unions are no longer multiplied out, and the box may stay unbounded.
constexpr int most_branches = 2000;

/// What the half-spaces leave of a box that may be infinite.
Bounds clipped(const Bounds& box, const std::vector<HalfSpace>& clips) {
  if (clips.empty() || box.empty()) return box;
  if (!box.unbounded()) return box.intersection(Bounds::of(corners_of(box, clips)));

  // What reaches a million times as far as any plane lies from the origin has no end.
  double far = smallest_size;
  for (const HalfSpace& clip : clips) far = std::max(far, 1e6 * std::abs(clip.offset));
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {box.low[axis], box.high[axis]}) {
      if (std::isfinite(side)) far = std::max(far, 1e6 * std::abs(side));
    }
  }
  Bounds result =
      Bounds::of(corners_of(box.intersection(Bounds::around({}, {far, far, far})), clips));
  if (result.empty()) return result;
  for (int axis = 0; axis < 3; ++axis) {
    if (result.low[axis] < -far / 2) result.low[axis] = -Bounds::infinity;
    if (result.high[axis] > far / 2) result.high[axis] = Bounds::infinity;
  }
  result = box.intersection(result);
  return result.unbounded() ? result : clipped(result, clips);
}

/// An intersection, as a box, the half-spaces that cut it and the unions that are yet to.
struct Intersection {
  std::span<const Shape> shapes;
  Bounds box = Bounds::everything();
  std::vector<HalfSpace> clips{};
  std::vector<std::pair<const Expression*, bool>> unions{};

  void add(const Expression& expression, bool negated) {
    if (expression.is_leaf()) {
      const Shape& shape = shapes[expression.shape];
      if (const auto* half_space = std::get_if<HalfSpace>(&shape)) {
        const HalfSpace clip = negated ? half_space->opposite() : *half_space;
        box = box.intersection(bounds_of(clip));
        if (absolute(clip.normal) != unit_vector(dominant_axis(clip.normal))) clips.push_back(clip);
      } else if (!negated) {
        box = box.intersection(bounds_of(shape));
      }
    } else if (expression.kind == Kind::complement) {
      add(expression.operands.front(), !negated);
    } else if ((expression.kind == Kind::all_of) != negated) {
      for (const Expression& operand : expression.operands) add(operand, negated);
    } else {
      unions.emplace_back(&expression, negated);
    }
  }

  Bounds bounds(int& branches_left) {
    box = clipped(box, clips);
    while (!unions.empty() && !box.empty()) {
      const auto [choice, negated] = unions.back();
      unions.pop_back();
      // It may take several unions together to close a set off, so then each branch gets the rest.
      const bool multiply = box.unbounded() && branches_left > 0;
      Bounds all;
      for (const Expression& operand : choice->operands) {
        --branches_left;
        Intersection branch = multiply ? *this : Intersection{shapes, box};
        branch.add(operand, negated);
        all.include(branch.bounds(branches_left));
      }
      box = all;
      if (multiply) break;
    }
    return box;
  }
};

}  // namespace

Bounds bounds_of(const Expression& expression, std::span<const Shape> shapes) {
  Intersection whole{shapes};
  whole.add(expression, false);
  int branches_left = most_branches;
  return whole.bounds(branches_left);
}

std::vector<Bounds> region_bounds(const Model& model) {
  std::vector<Bounds> result(model.regions.size());
  parallel_for(result.size(), [&](std::size_t i) {
    result[i] = bounds_of(model.regions[i].expression, model.shapes);
  });
  return result;
}

}  // namespace deckmesh
