#pragma once

#include <span>

#include "kernel/mesh.h"
#include "kernel/support/buckets.h"

namespace deckmesh {

/// The corner that is neither a nor b.
inline Index third_corner(const Triangle& triangle, Index a, Index b) {
  return triangle[0] ^ triangle[1] ^ triangle[2] ^ a ^ b;
}

/// One triangle's use of an edge.
struct EdgeUse {
  /// In rising order.
  std::pair<Index, Index> ends;
  Index triangle = no_index;
  /// Whether the triangle runs from the first end to the second.
  bool rises = false;

  auto operator<=>(const EdgeUse&) const = default;
};

/// How many more of an edge's uses rise than fall. The edge is open unless that is zero.
inline int surplus_of(std::span<const EdgeUse> uses) {
  int sum = 0;
  for (const EdgeUse& use : uses) sum += use.rises ? 1 : -1;
  return sum;
}

/// Calls `visit(uses)` for each edge, with edges and uses in rising order. `triangle_at(i)` gives a
/// pointer to triangle i, or null to leave it out.
template <class TriangleAt, class Visit>
void for_each_edge(std::size_t vertex_count, std::size_t triangle_count,
                   const TriangleAt& triangle_at, const Visit& visit) {
  const Buckets<EdgeUse> from_vertex(vertex_count, [&](auto add) {
    for (Index number = 0; number < triangle_count; ++number) {
      const Triangle* corners = triangle_at(number);
      for (std::size_t i = 0; corners != nullptr && i < 3; ++i) {
        const Index from = (*corners)[i];
        const Index to = (*corners)[(i + 1) % 3];
        add(std::min(from, to), EdgeUse{std::minmax(from, to), number, from < to});
      }
    }
  });
  std::vector<EdgeUse> uses;
  for (std::size_t vertex = 0; vertex < vertex_count; ++vertex) {
    uses.assign(from_vertex[vertex].begin(), from_vertex[vertex].end());
    std::sort(uses.begin(), uses.end());
    for (auto first = uses.begin(), last = first; first != uses.end(); first = last) {
      while (last != uses.end() && last->ends == first->ends) ++last;
      visit(std::span<const EdgeUse>(first, last));
    }
  }
}

template <class Visit>
void for_each_edge(const Mesh& mesh, const Visit& visit) {
  for_each_edge(
      mesh.vertices.size(), mesh.triangles.size(), [&](Index i) { return &mesh.triangles[i]; },
      visit);
}

}  // namespace deckmesh
