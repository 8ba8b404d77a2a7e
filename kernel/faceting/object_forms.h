#pragma once

#include <tbb/concurrent_map.h>

#include "kernel/faceting/joints.h"
#include "kernel/rounding/form_table.h"

namespace deckmesh {

/// Gives the objects of a model their forms, with all lengths multiplied by `scale`.
class ObjectForms {
 public:
  /// The arguments must outlive it.
  ObjectForms(const Model& model, const Joints& joints, const Fineness& fineness, double scale,
              FormTable& table);

  PlacedForm of(const Region& object) const;

 private:
  /// All the numbers that the facets of an entity depend on.
  using Recipe = std::array<double, 14>;

  PlacedForm of_entity(Index shape) const;
  /// Of an entity in its own frame, with its lengths multiplied by `scale`.
  PlacedForm of_own(const Shape& own, const Fineness& fineness, const Fit& fit, double scale) const;
  PlacedForm of_template(const Template& original) const;
  PlacedForm place(Mesh mesh, double scale) const;
  /// `frame` is in the model's unit.
  PlacedForm set_down(const PlacedForm& own, Frame frame, const Vec3& stretch = {1, 1, 1}) const;

  const Model& model_;
  const Joints& joints_;
  const Fineness& fineness_;
  double scale_;
  FormTable& table_;
  std::vector<PlacedForm> templates_;
  mutable tbb::concurrent_map<Recipe, PlacedForm> known_;
};

}  // namespace deckmesh
