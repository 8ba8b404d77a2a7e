#pragma once

#include <tbb/concurrent_map.h>

#include <mutex>
#include <unordered_map>

#include "kernel/entities/joints.h"
#include "kernel/part.h"

namespace deckmesh {

/// Turns meshes into forms: centred on their own origin, in single precision, and one for all that
/// are alike. Any thread may use it, and the forms do not depend on the order of the calls.
class FormTable {
 public:
  /// No repair of a triangle that rounding has flattened moves a surface further than `reach`.
  explicit FormTable(double reach) : reach_(reach) {}

  /// If rounding leaves nothing of the mesh, the form has no triangles.
  PlacedForm place(Mesh mesh);

 private:
  struct Entry {
    /// Rounded, but not yet repaired. It is the form itself if that needed no repair.
    std::shared_ptr<const Mesh> key;
    std::shared_ptr<const Mesh> form;
  };

  double reach_;
  std::mutex mutex_;
  std::unordered_multimap<std::size_t, Entry> entries_;
};

/// How far single precision may have moved a vertex of a form.
double rounding_error_of(const PlacedForm& placed);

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
