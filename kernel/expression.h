#pragma once

#include <algorithm>
#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// Where a point lies with respect to a shape.
enum class Side { inside, on, outside };

/// A set of points, built from numbered shapes.
struct Expression {
  enum class Kind { inside, inside_or_on, all_of, any_of, complement };

  /// With no operands, `any_of` is the empty set and `all_of` is all of space.
  Kind kind = Kind::any_of;
  /// For `inside` and `inside_or_on`.
  Index shape = no_index;
  std::vector<Expression> operands{};

  bool is_leaf() const { return kind == Kind::inside || kind == Kind::inside_or_on; }

  /// Whether the set holds the point for which `side_of(shape)` answers.
  template <class SideOf>
  bool holds(const SideOf& side_of) const {
    const auto operand_holds = [&](const Expression& operand) { return operand.holds(side_of); };
    switch (kind) {
      case Kind::inside:
        return side_of(shape) == Side::inside;
      case Kind::inside_or_on:
        return side_of(shape) != Side::outside;
      case Kind::all_of:
        return std::all_of(operands.begin(), operands.end(), operand_holds);
      case Kind::any_of:
        return std::any_of(operands.begin(), operands.end(), operand_holds);
      case Kind::complement:
        break;
    }
    return !operand_holds(operands.front());
  }

  /// Calls `visit(shape)` for each mention of a shape.
  template <class Visit>
  void for_each_shape(const Visit& visit) const {
    if (is_leaf()) visit(shape);
    for (const Expression& operand : operands) operand.for_each_shape(visit);
  }
};

inline Expression inside(Index shape) {
  return {Expression::Kind::inside, shape};
}
inline Expression inside_or_on(Index shape) {
  return {Expression::Kind::inside_or_on, shape};
}
inline Expression all_of(std::vector<Expression> operands) {
  return {Expression::Kind::all_of, no_index, std::move(operands)};
}
inline Expression any_of(std::vector<Expression> operands) {
  return {Expression::Kind::any_of, no_index, std::move(operands)};
}
inline Expression complement(Expression operand) {
  return {Expression::Kind::complement, no_index, {std::move(operand)}};
}

}  // namespace deckmesh
