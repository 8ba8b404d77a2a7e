#pragma once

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

  /// `mesh` is given in `frame`, before it is stretched. If rounding leaves nothing of it, the form
  /// has no triangles.
  PlacedForm place(Mesh mesh, const Frame& frame = {}, const Vec3& stretch = {1, 1, 1});

 private:
  struct Entry {
    /// Rounded, but not yet repaired.
    Mesh key;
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
  PlacedForm of_entity(Index shape) const;
  PlacedForm of_template(const Template& original) const;
  PlacedForm place(Mesh mesh, Frame frame) const;

  const Model& model_;
  const Joints& joints_;
  const Fineness& fineness_;
  double scale_;
  FormTable& table_;
  std::vector<PlacedForm> templates_;
};

}  // namespace deckmesh
