#pragma once

#include <optional>

#include "kernel/geometry/box_tree.h"

namespace deckmesh {

/// A quick test that settles most pairs: whether the first triangle's plane parts the two beyond
/// doubt, or else an edge does, as seen along the axis that the first most faces.
bool are_plainly_apart(std::span<const Vec3> vertices, const Triangle& a, const Triangle& b);
/// Whether they meet anywhere but at their common corners and edges, by an exact test. Neither may
/// be flat.
bool triangles_cross(std::span<const Vec3> vertices, Triangle a, Triangle b);

/// Whether its corners lie exactly in line.
bool is_flat(std::span<const Vec3> vertices, const Triangle& triangle);

/// All the pairs that cross, in rising order. `tree` holds the triangles, of which none is flat.
std::vector<std::array<Index, 2>> find_crossings(const Mesh& mesh, const BoxTree& tree);

/// A triangle that is flat, or that meets another anywhere but at their common corners and edges,
/// by an exact test. Only triangles from `first` on are tried, each against all.
std::optional<Index> find_crossing(const Mesh& mesh, Index first = 0);

}  // namespace deckmesh
