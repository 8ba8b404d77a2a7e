#pragma once

#include "kernel/brep/areas.h"
#include "kernel/brep/brep.h"

namespace deckmesh::brep {

/// The true edges of a solid. A whole circle or ellipse that meets no other has no vertices.
struct Network {
  std::vector<Vec3> vertices;
  std::vector<Edge> edges{};
  /// By edge.
  std::vector<Uses> uses{};
};

/// Facets leave slivers where true surfaces only touch, or where three share a curve. The borders
/// of such an area fall onto one curve here, and cancel. Throws TopologyError.
Network network_of(const Boundary& boundary, const AreaMap& map, const Tolerances& tolerances);

/// Where a solid touches itself along an edge, this gives each wedge of it an edge of its own.
void part_crowded_edges(Network& network, const Boundary& boundary, const AreaMap& map);

}  // namespace deckmesh::brep
