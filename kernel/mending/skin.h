#pragma once

#include "kernel/mesh.h"

// Finding what is closed in a mesh that has fins, or walls between its cells.
namespace deckmesh {

/// Takes out the triangles that are tied, through edges with just two, to an edge with just one,
/// and then those that this leaves so. They bound nothing.
Mesh take_loose(Mesh& mesh);

struct Skin {
  /// It is closed. Each of its shells faces as most of its triangles did.
  Mesh outer;
  /// Whether some triangles had the inside on both sides, and are dropped.
  bool had_walls = false;
};

/// Takes out of each component the triangles that part the space around it from what it shuts in.
Skin take_skin(Mesh& mesh);

}  // namespace deckmesh
