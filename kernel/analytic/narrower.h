#pragma once

#include <optional>
#include <span>

#include "kernel/expression.h"

namespace deckmesh {

/// Cuts a long expression down to the few shapes that matter at one place, in a time that goes by
/// their number and not by its length.
class Narrower {
 public:
  /// Nothing for one with so few shapes that it is evaluated faster as it is.
  static std::optional<Narrower> if_worth_it(const Expression& expression);

  explicit Narrower(const Expression& expression);

  /// Each once, in rising order.
  std::vector<Index> shapes() const;

  /// The same set, wherever all other shapes are outside.
  Expression among(std::span<const Index> shapes) const;

 private:
  /// A node comes before those below it.
  struct Node {
    Expression::Kind kind;
    Index shape;
    Index parent;
    /// Whether it holds a point that is outside all shapes.
    bool holds_outside = false;
    /// Its operands that settle that alone.
    Index deciders = 0;
  };

  bool add(const Expression& expression, Index parent);
  /// Of the first node in `kept`, which then loses that and all below it.
  Expression rebuilt(std::span<const Index>& kept) const;

  std::vector<Node> nodes_;
  /// Each shape with its node, sorted.
  std::vector<std::pair<Index, Index>> leaves_;
};

}  // namespace deckmesh
