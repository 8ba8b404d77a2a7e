#pragma once

#include <span>

#include "kernel/brep/chart.h"
#include "kernel/brep/tolerances.h"

namespace deckmesh::brep {

/// A coedge in a chart, where one vertex may have several places.
struct Arrow {
  /// A vertex, and which of its places is meant.
  using Node = std::pair<Index, int>;

  Coedge coedge;
  std::array<Node, 2> nodes;
  /// From start to end. Every second one is halfway between its neighbours.
  std::vector<Vec3> places;
};

/// Positive if the arrow runs anticlockwise around `centre`.
double area_under(const Arrow& arrow, const Vec3& centre);

/// Adds arrows along the sides of a round chart's box, so that all arrows make loops. Their edges
/// are seams and poles, which are added to the solid. Throws TopologyError.
void close_along_border(std::vector<Arrow>& arrows, const Chart& chart, Brep& brep,
                        const Tolerances& tolerances);

}  // namespace deckmesh::brep
