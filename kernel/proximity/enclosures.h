#pragma once

#include "kernel/proximity/chunk.h"

namespace deckmesh::proximity {

/// Two nodes that meet.
using Link = std::array<Index, 2>;

/// The links without which nothing could be enclosed. If there are none, the union of the nodes has
/// no void. A node is a solid chunk, or null for a solid of which nothing is known.
///
/// A union of convex sets has the holes of its *nerve*: the complex with an edge, a triangle or a
/// tetrahedron for each two, three or four sets that share a point. A void is a closed surface of
/// its triangles that its tetrahedra do not fill.
std::vector<Link> enclosing_links(std::span<const Chunk* const> nodes, std::vector<Link> links);

/// The widest gap that still counts as closed.
double seal_of(const Chunk& chunk);

}  // namespace deckmesh::proximity
