#pragma once

#include <vector>

#include "kernel/mesh.h"

// The quick mending of the many small face sets of a plant, which may go on crossing themselves.
// A mesh file gets the thorough one of `solidify.h`.
namespace deckmesh {

struct MendedMesh {
  enum class Kind {
    /// Closed and facing outward.
    solid,
    open,
    /// Closed around no volume. Of two sides that lie on each other, one is kept.
    flat,
  };

  Mesh mesh;
  Kind kind = Kind::solid;
  /// Whether some triangles of a solid faced inward.
  bool was_turned = false;
};

/// Makes a solid of the triangles if they bound one. Equal points are joined, an open edge is split
/// at points that lie within `slack` of it, and triangles are turned to agree with their
/// neighbours. A shell within another keeps its sense relative to that one, so cavities stay.
MendedMesh mend(const Mesh& mesh, double slack);

}  // namespace deckmesh
