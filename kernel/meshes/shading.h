#pragma once

#include "kernel/mesh.h"

namespace deckmesh {

/// A mesh for viewers. A vertex at a real edge comes once for each side, with that side's normal.
struct ShadedMesh {
  Mesh mesh;
  /// One for each vertex, of length 1.
  std::vector<Vec3> normals;
};

/// Where the finishes do not tell, an edge is real if it turns by more than 30 degrees.
ShadedMesh shaded(const Mesh& mesh);

/// The real edges and the open ones, each once.
std::vector<std::pair<Index, Index>> sharp_edges(const ShadedMesh& shaded);

}  // namespace deckmesh
