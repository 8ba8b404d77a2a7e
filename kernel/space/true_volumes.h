#pragma once

#include "kernel/space/true_mesh.h"

namespace deckmesh {

/// The bodies on the two sides of a patch, each perhaps `no_index`.
struct Sides {
  Index front = no_index;
  Index back = no_index;
};

struct TrueVolume {
  double volume = 0;
  /// An estimate of how far that may be off.
  double error = 0;
};

/// The volumes within the true surfaces, to `accuracy` as a share of each if that can be had.
/// There are sides for each patch of the mesh.
std::vector<TrueVolume> true_volumes(const TrueMesh& mesh, std::span<const Sides> sides,
                                     std::size_t body_count, double accuracy);

/// Roughly how much volume lies between the triangles of a patch and their true surfaces, counted
/// as positive in front of it.
double volume_before(const Patch& patch, std::span<const Vec3> vertices, const Scene& scene);

}  // namespace deckmesh
