#pragma once

#include "converters/steps/selection.h"
#include "kernel/faceting/scope.h"

namespace deckmesh {

class Layout;

/// A model as the options want it meshed.
struct Prepared {
  const Model& given;
  const Layout& layout;
  Selection selection;
  std::optional<Bounds> crop;
  /// Around each region of `model()`.
  std::vector<Bounds> boxes;
  /// Whether each region, as it was given, is empty or reaches into the crop.
  std::vector<bool> is_in_crop{};
  /// Made only when a region is changed, as the objects of a plant are too many to copy.
  std::optional<Model> edited{};
  Fineness fineness{};
  /// What is to be taken off all coordinates, in the model's unit.
  Vec3 offset{};
  /// For sampling alone: whether each region is known to have nothing left by later ones.
  std::vector<bool> is_covered{};

  const Model& model() const { return edited ? *edited : given; }
  Scope scope() const { return {model(), boxes, fineness, crop}; }
  bool is_selected(std::size_t region) const {
    return selection.part_of_region[region] != no_index;
  }
  bool keeps(const Vec3& point) const { return !crop || crop->meets({point, point}); }
  /// Around the selected solids.
  Bounds extent_of_solids() const;

  Model& edit() { return edited ? *edited : edited.emplace(given); }
  void set_expression(std::size_t region, Expression expression);
};

/// Throws InputError for bad options, and for an unbounded region with nothing to crop it to.
Prepared prepare(const Model& model, const MeshOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
