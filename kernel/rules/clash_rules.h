#pragma once

#include <functional>
#include <optional>

#include "kernel/mesh.h"

namespace deckmesh {

/// What is asked of each two independent objects.
struct ClashRules {
  /// Shallower overlaps are passed over, unless one object passes right through the other.
  double min_depth = 0;
  /// Two that are nearer than this are a fault.
  std::optional<double> clearance{};
  /// Whether two objects are to be compared at all. Any thread may ask.
  std::function<bool(Index, Index)> compares = [](Index, Index) { return true; };
  /// Whether an overlap is to have a mesh, which takes longer than all else about it.
  bool wants_meshes = true;
};

}  // namespace deckmesh
