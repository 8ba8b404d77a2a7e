#pragma once

#include "kernel/mending/repairs.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// A mesh, sorted by whether it is closed once its rounding is undone.
struct Closure {
  /// It may cross itself, and face either way.
  Mesh closed;
  /// Its neighbouring triangles agree.
  Mesh open;
  Repairs repairs{};
};

/// Joins what lies within `slack`, and adds nothing that is wider than that. A component that is
/// closed as it is given stays as it is.
Closure close_up(const Mesh& mesh, double slack);

}  // namespace deckmesh
