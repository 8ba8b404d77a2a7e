#pragma once

#include "kernel/brep/areas.h"
#include "kernel/brep/meetings.h"

namespace deckmesh::brep {

/// A path, or a part of one, laid onto the smooth curve where its surfaces meet.
struct Stretch {
  /// Into the corners. A ring has none.
  std::array<Index, 2> ends{no_index, no_index};
  /// Both ends are included. They may go back and forth a little, as the facets did.
  std::vector<Vec3> points;
  Uses uses;
  /// Absent if it is straight and between planes.
  std::optional<SurfacePair> surfaces{};
  /// Whether they only touch along it. Where it runs is then less sure.
  bool is_touch = false;
};

struct Stretches {
  /// No two are within the tolerance of each other.
  std::vector<Vec3> corners;
  std::vector<Stretch> stretches;
};

/// The result refers to the arguments.
Stretches stretches_of(const Boundary& boundary, const AreaMap& map, const Tolerances& tolerances);

}  // namespace deckmesh::brep
