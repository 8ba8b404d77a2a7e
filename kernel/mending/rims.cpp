#include "kernel/mending/rims.h"

#include "kernel/meshes/edges.h"

namespace deckmesh {

std::vector<OpenRim> open_rims_of(const Mesh& mesh) {
  std::vector<std::pair<Index, Index>> edges;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    const auto [low, high] = uses[0].ends;
    const int surplus = surplus_of(uses);
    edges.insert(edges.end(), std::abs(surplus),
                 surplus > 0 ? std::pair{high, low} : std::pair{low, high});
  });
  const Buckets<Index> leaving(mesh.vertices.size(), [&](auto add) {
    for (Index i = 0; i < edges.size(); ++i) add(edges[i].first, i);
  });
  std::vector<bool> is_used(edges.size());
  // Where several cracks meet, the sharpest turn stays in the same one.
  const auto next_after = [&](Index from, Index vertex) {
    const Vec3 back = normalized(mesh.vertices[from] - mesh.vertices[vertex]);
    std::pair<double, Index> best{-2, no_index};
    for (const Index edge : leaving[vertex]) {
      if (is_used[edge]) continue;
      const Vec3 ahead = mesh.vertices[edges[edge].second] - mesh.vertices[vertex];
      best = std::max(best, {dot(back, normalized(ahead)), edge});
    }
    return best.second;
  };

  std::vector<OpenRim> rims;
  std::vector<Index> path;
  std::vector<Index> place_in_path(mesh.vertices.size(), no_index);
  for (Index start = 0; start < edges.size(); ++start) {
    for (Index edge = is_used[start] ? no_index : start; edge != no_index;) {
      const auto [from, to] = edges[edge];
      is_used[edge] = true;
      place_in_path[from] = static_cast<Index>(path.size());
      path.push_back(from);
      if (const Index place = place_in_path[to]; place != no_index) {
        OpenRim& rim = rims.emplace_back();
        for (const Index vertex : std::span(path).subspan(place)) {
          rim.push_back(mesh.vertices[vertex]);
          place_in_path[vertex] = no_index;
        }
        path.resize(place);
      }
      edge = path.empty() ? no_index : next_after(path.back(), to);
    }
  }
  return rims;
}

double way_round(const OpenRim& rim) {
  double sum = length(rim.front() - rim.back());
  for (std::size_t i = 1; i < rim.size(); ++i) sum += length(rim[i] - rim[i - 1]);
  return sum;
}

}  // namespace deckmesh
