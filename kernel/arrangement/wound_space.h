#pragma once

#include <optional>

#include "kernel/meshes/partition.h"

namespace deckmesh {

/// The space that a closed mesh winds around once or more.
struct WoundSpace {
  /// Its boundary, with part 0 behind each facet. The triangles that cross no other are as they
  /// were, and in their order. Those that were cut are crowded, and are yet to be rounded.
  Partition boundary;
  bool was_cut = false;
  /// A point where the mesh passes through itself, rather than only touches itself.
  std::optional<Vec3> crossing{};
  /// Whether some space is wound around twice or more, and whether some is wound around backward.
  bool has_excess = false;
  bool has_deficit = false;
  /// Whether some triangles lay face to face within it.
  bool had_walls = false;
};

/// The mesh may cross itself, and have flat and repeated triangles. No two vertices may be equal.
WoundSpace wound_space_of(const Mesh& closed);

}  // namespace deckmesh
