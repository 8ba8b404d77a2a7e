#pragma once

#include <mutex>
#include <unordered_map>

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

/// Where a point of a form lies once it is stretched.
inline Vec3 stretched(const Vec3& point, const Vec3& stretch) {
  return {stretch.x * point.x, stretch.y * point.y, stretch.z * point.z};
}

}  // namespace deckmesh
