#pragma once

#include <map>

#include "converters/solid.h"

namespace deckmesh::build {

/// A shape, or two solids and how they are joined.
struct Solid::Node {
  explicit Node(Shape own) : shape(std::move(own)) {}
  Node(Expression::Kind how, const Solid& a, const Solid& b) : kind(how), operands{a, b} {}
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  /// Whether the operands of one of its own can stand in the same list, as in `a | b | c`.
  bool takes_in(const Node& operand, std::size_t place) const;

  /// `complement` stands for a difference.
  Expression::Kind kind = Expression::Kind::inside_or_on;
  Shape shape{};
  /// Only the destructor changes them.
  mutable std::vector<Solid> operands{};
  std::size_t shape_count = 1;
  /// Of the expression that it gives.
  std::size_t depth = 0;
};

/// Adds the shapes of solids to a model. One that several solids have in the same place is added
/// once.
class ShapeList {
 public:
  explicit ShapeList(Model& model) : model_(model) {}

  /// The solid must outlive the list.
  Expression add(const Solid& solid) { return add(*solid.node_, solid.frame_); }

 private:
  Expression add(const Solid::Node& node, const Frame& frame);

  Model& model_;
  std::map<std::pair<const Solid::Node*, std::array<Vec3, 4>>, Index> known_;
};

}  // namespace deckmesh::build
