#include "kernel/rounding/touching_edges.h"

#include <map>

#include "kernel/geometry/angles.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/wedges.h"

namespace deckmesh {
namespace {

using Edge = std::pair<Index, Index>;

/// The triangles of each edge that has more than two.
std::map<Edge, std::vector<Index>> crowded_edges(const Mesh& mesh) {
  std::map<Edge, std::vector<Index>> result;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() <= 2) return;
    for (const EdgeUse& use : uses) result[use.ends].push_back(use.triangle);
  });
  return result;
}

class EdgeOpener {
 public:
  EdgeOpener(Mesh& mesh, double gap) : mesh_(mesh), gap_(gap), edges_(crowded_edges(mesh)) {}

  void run() {
    for (const auto& [edge, triangles] : edges_) open(edge, triangles);
  }

 private:
  void open(const Edge& edge, const std::vector<Index>& triangles) {
    const auto [a, b] = edge;
    const Frame frame = edge_frame(mesh_, a, b);
    const std::vector<EdgeLeaf> leaves = leaves_around(mesh_, a, b, triangles);
    std::vector<std::tuple<double, EdgeLeaf, EdgeLeaf>> wedges;
    for (const auto& [i, j] : wedges_of(leaves))
      wedges.emplace_back(leaves[j].angle - leaves[i].angle + (j < i ? full_turn : 0), leaves[i],
                          leaves[j]);
    // The widest keeps the edge. The others are then less than flat, so drawing back only shrinks
    // them.
    wedges.erase(std::ranges::max_element(wedges));
    for (const auto& [width, first, second] : wedges) {
      const double depth = std::min({gap_, first.height / 4, second.height / 4});
      const auto middle = static_cast<Index>(mesh_.vertices.size());
      mesh_.vertices.push_back(frame.origin + depth * frame.spun(first.angle + width / 2).x);
      split(first.triangle, a, b, middle);
      split(second.triangle, a, b, middle);
    }
  }

  void split(Index number, Index a, Index b, Index middle) {
    Triangle second = mesh_.triangles[number];
    const auto moved = edges_.find(std::minmax({b, third_corner(second, a, b)}));
    if (moved != edges_.end())
      std::ranges::replace(moved->second, number, static_cast<Index>(mesh_.triangles.size()));
    std::ranges::replace(mesh_.triangles[number], b, middle);
    std::ranges::replace(second, a, middle);
    mesh_.triangles.push_back(second);
    if (!mesh_.finishes.empty()) mesh_.finishes.push_back(mesh_.finishes[number]);
  }

  Mesh& mesh_;
  double gap_;
  std::map<Edge, std::vector<Index>> edges_;
};

}  // namespace

void open_touching_edges(Mesh& solid, double gap) {
  EdgeOpener(solid, gap).run();
}

}  // namespace deckmesh
