#pragma once

#include <vector>

#include "kernel/mesh.h"

// The meshes here have no two vertices in one place, and their neighbouring triangles agree.
namespace deckmesh {

/// Takes out the components that are bodies with holes, and leaves those that are sheets. From just
/// inside a body, the mesh covers about three quarters of the view or more; a flat sheet covers
/// half.
Mesh take_bodies(Mesh& open);

struct Hole {
  /// The triangles that close it, on the corners of its rim.
  Mesh cap;
  std::size_t edges = 0;
};

/// With all their caps, the mesh is closed. A rim within another, in the same plane, is an island
/// in that one's hole.
std::vector<Hole> holes_of(const Mesh& open);

/// Closes the holes that are no wider than `slack`. Returns whether there were any.
bool close_slits(Mesh& open, double slack);

}  // namespace deckmesh
