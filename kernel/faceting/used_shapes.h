#pragma once

#include "kernel/faceting/scope.h"

namespace deckmesh {

/// An operand that names a half-space, or the other side of one.
struct Clip {
  Index shape = no_index;
  bool opposite = false;
  bool closed = false;
};

/// An intersection, sorted into a convex shape, half-spaces that can cut it, and the rest.
struct Operands {
  const Expression* convex = nullptr;
  std::vector<Clip> clips;
  std::vector<const Expression*> others;
};

/// The shapes that the regions in a scope use, with the unbounded ones given an end. Nothing of
/// this depends on the detail of their facets.
class UsedShapes {
 public:
  /// `with_boundaries` takes in the model's boundaries, whether or not a region uses them. Throws
  /// InputError.
  UsedShapes(const Scope& scope, bool with_boundaries);

  /// Those of the model, and then two boxes. A sheet has become a polyhedron, and a shape that only
  /// holds a polyhedron of half-spaces has become a box.
  const std::vector<Shape>& shapes() const { return shapes_; }
  /// Where each matters. It is empty for one that is not used.
  const std::vector<Bounds>& extents() const { return extents_; }
  /// The regions that reach into the crop.
  const std::vector<const Region*>& present() const { return present_; }
  /// Around those.
  const Bounds& zone() const { return zone_; }
  /// The box at which all regions end, and a larger one that half-spaces are cut from.
  Index world_box() const { return world_box_; }
  Index half_space_box() const { return world_box_ + 1; }
  const Diagnostics& warnings() const { return warnings_; }

  template <class Type>
  bool is(Index shape) const {
    return std::holds_alternative<Type>(shapes_[shape]);
  }
  SourceLocation source_of(Index shape) const {
    return first_users_[shape] != nullptr ? first_users_[shape]->source : SourceLocation{};
  }
  std::optional<Clip> as_clip(const Expression& operand) const;
  Operands sort_operands(const Expression& expression) const;

 private:
  Bounds survey_regions(const Scope& scope);
  void survey_boundaries(Bounds& occupied);
  void simplify(const Expression& expression);
  void close_sheets(const Bounds& world, double tolerance);
  void add_box(const Bounds& bounds);
  bool is_unbounded(Index shape) const { return is<HalfSpace>(shape) || is<Sheet>(shape); }

  const Model& model_;
  std::vector<Shape> shapes_;
  std::vector<Bounds> extents_;
  std::vector<Index> uses_;
  std::vector<const Region*> first_users_;
  std::vector<const Region*> present_;
  Bounds zone_;
  Index world_box_ = no_index;
  Diagnostics warnings_;
};

}  // namespace deckmesh
