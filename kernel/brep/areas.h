#pragma once

#include "kernel/brep/boundary.h"
#include "kernel/brep/tolerances.h"

namespace deckmesh::brep {

/// An area's use of a path or an edge. The area is on the left of a forward one, seen from outside.
struct Use {
  Index area = no_index;
  bool is_reversed = false;

  auto operator<=>(const Use&) const = default;
};
/// In rising order.
using Uses = std::vector<Use>;

/// Adds more, perhaps as they are when going the other way. Opposite uses by one area cancel.
void add_uses(Uses& uses, std::span<const Use> more, bool is_turned);

/// Edges of facets that have the same areas beside them.
struct Path {
  /// Into the mesh.
  std::vector<Index> vertices;
  Uses uses;
  /// Whether it comes back to its start without meeting another.
  bool is_ring = false;
};

/// How the facets of a boundary fall into areas, which hang together and lie on one surface.
struct AreaMap {
  std::vector<Boundary::Backing> areas;
  /// Around the facets of each area.
  std::vector<Bounds> boxes;
  /// The borders between them. None runs through a pole.
  std::vector<Path> paths;
};

AreaMap map_areas(const Boundary& boundary, const Tolerances& tolerances);

}  // namespace deckmesh::brep
