#include "kernel/mending/shared_quads.h"

#include "kernel/meshes/edges.h"

namespace deckmesh {
namespace {

struct Quad {
  /// The ends of its two diagonals, each in rising order, and the lower diagonal first.
  std::array<std::pair<Index, Index>, 2> diagonals;
  bool is_split_along_second = false;
  /// The one that rises along the split comes first.
  std::array<Index, 2> triangles{};

  auto operator<=>(const Quad&) const = default;
};

/// Pairs of triangles that have other cells all around them.
std::vector<Quad> quads_between_cells(const Mesh& mesh) {
  std::vector<unsigned char> crowded_edges(mesh.triangles.size());
  bool has_any = false;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() <= 2) return;
    has_any = true;
    for (const EdgeUse& use : uses) ++crowded_edges[use.triangle];
  });
  std::vector<Quad> quads;
  if (!has_any) return quads;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() != 2 || surplus_of(uses) != 0 || crowded_edges[uses[0].triangle] != 2 ||
        crowded_edges[uses[1].triangle] != 2)
      return;
    const std::pair<Index, Index> split = uses[0].ends;
    const auto tip = [&](const EdgeUse& use) {
      return third_corner(mesh.triangles[use.triangle], split.first, split.second);
    };
    const std::pair<Index, Index> other = std::minmax({tip(uses[0]), tip(uses[1])});
    const std::size_t rising = uses[0].rises ? 0 : 1;
    quads.push_back({{std::min(split, other), std::max(split, other)},
                     other < split,
                     {uses[rising].triangle, uses[1 - rising].triangle}});
  });
  std::ranges::sort(quads);
  return quads;
}

}  // namespace

void split_shared_quads_alike(Mesh& mesh, double slack) {
  const std::vector<Quad> quads = quads_between_cells(mesh);
  for (std::size_t i = 1; i < quads.size(); ++i) {
    if (!quads[i].is_split_along_second || quads[i].diagonals != quads[i - 1].diagonals) continue;
    const auto [a, b] = quads[i].diagonals[1];
    Triangle& left = mesh.triangles[quads[i].triangles[0]];
    Triangle& right = mesh.triangles[quads[i].triangles[1]];
    const Index c = third_corner(left, a, b);
    const Index d = third_corner(right, a, b);
    const std::vector<Vec3>& at = mesh.vertices;
    const Vec3 across = cross(at[b] - at[a], at[d] - at[c]);
    if (std::abs(dot(across, at[c] - at[a])) > slack * length(across)) continue;
    left = {a, d, c};
    right = {b, c, d};
  }
}

}  // namespace deckmesh
