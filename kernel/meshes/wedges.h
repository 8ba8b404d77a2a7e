#pragma once

#include <span>
#include <vector>

#include "kernel/mesh.h"

// How the triangles at one edge stand around it.
namespace deckmesh {

/// A triangle as it leaves an edge.
struct EdgeLeaf {
  /// In radians, about the z of `edge_frame`.
  double angle = 0;
  /// Whether its back is toward greater angles.
  bool opens = false;
  Index triangle = no_index;
  double height = 0;

  auto operator<=>(const EdgeLeaf&) const = default;
};

/// At the middle of the edge, with z from a to b.
Frame edge_frame(const Mesh& mesh, Index a, Index b);

/// By rising angle. `tie` is added to the angles of those that open, so that two which lie face to
/// face within it count as having a gap between them.
std::vector<EdgeLeaf> leaves_around(const Mesh& mesh, Index a, Index b,
                                    std::span<const Index> triangles, double tie = 0);

/// Pairs each leaf that opens with the next that closes, as places in `leaves`. The solid lies
/// between them. There must be equally many of each kind.
std::vector<std::pair<std::size_t, std::size_t>> wedges_of(std::span<const EdgeLeaf> leaves);

}  // namespace deckmesh
