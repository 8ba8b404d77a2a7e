#include "kernel/mending/skin.h"

#include "kernel/meshes/edges.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/wedges.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

/// Side 2t is the back of triangle t, and 2t + 1 its front. Those that face one space are joined.
DisjointSets sides_by_space(const Mesh& mesh) {
  DisjointSets sides(2 * mesh.triangles.size());
  std::vector<Index> triangles;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    triangles.clear();
    for (const EdgeUse& use : uses) triangles.push_back(use.triangle);
    const std::vector<EdgeLeaf> leaves =
        leaves_around(mesh, uses[0].ends.first, uses[0].ends.second, triangles);
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      const EdgeLeaf& next = leaves[(i + 1) % leaves.size()];
      sides.join(2 * leaves[i].triangle + (leaves[i].opens ? 0 : 1),
                 2 * next.triangle + (next.opens ? 1 : 0));
    }
  });
  return sides;
}

}  // namespace

Mesh take_loose(Mesh& mesh) {
  std::vector<Index> triangles;
  std::vector<std::size_t> starts{0};
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    for (const EdgeUse& use : uses) triangles.push_back(use.triangle);
    starts.push_back(triangles.size());
  });
  const std::size_t edge_count = starts.size() - 1;
  const auto at_edge = [&](std::size_t edge) {
    return std::span(triangles).subspan(starts[edge], starts[edge + 1] - starts[edge]);
  };
  const Buckets<Index> edges_of(mesh.triangles.size(), [&](auto add) {
    for (Index edge = 0; edge < edge_count; ++edge) {
      for (const Index triangle : at_edge(edge)) add(triangle, edge);
    }
  });
  std::vector<Index> left(edge_count);
  std::vector<Index> pending;
  for (Index edge = 0; edge < edge_count; ++edge) {
    left[edge] = static_cast<Index>(at_edge(edge).size());
    if (left[edge] == 1) pending.push_back(edge);
  }
  std::vector<bool> is_loose(mesh.triangles.size());
  while (!pending.empty()) {
    const Index edge = pending.back();
    pending.pop_back();
    for (const Index triangle : at_edge(edge)) {
      if (is_loose[triangle]) continue;
      is_loose[triangle] = true;
      for (const Index other : edges_of[triangle]) {
        if (--left[other] == 1) pending.push_back(other);
      }
    }
  }
  return take_out(mesh, is_loose);
}

Skin take_skin(Mesh& mesh) {
  DisjointSets spaces = sides_by_space(mesh);
  const Components components = components_of(mesh);
  const Buckets<Index> triangles_of = components.triangles();
  std::vector<double> volumes(2 * mesh.triangles.size());
  std::vector<bool> is_skin(mesh.triangles.size());
  std::vector<bool> is_wall(mesh.triangles.size());
  for (std::size_t component = 0; component < components.size(); ++component) {
    const std::span<const Index> own = triangles_of[component];
    const Vec3 origin = middle_of(mesh, own[0]);
    for (const Index i : own) {
      const double cone = dot(middle_of(mesh, i) - origin, normal_of(mesh, i));
      volumes[spaces.find(2 * i)] += cone;
      volumes[spaces.find(2 * i + 1)] -= cone;
    }
    // Only the space around it has a volume below zero.
    Index outside = spaces.find(2 * own[0]);
    for (const Index i : own) {
      for (const Index space : {spaces.find(2 * i), spaces.find(2 * i + 1)}) {
        if (volumes[space] < volumes[outside]) outside = space;
      }
    }
    const auto sense_of = [&](Index i) {
      return (spaces.find(2 * i + 1) == outside ? 1 : 0) - (spaces.find(2 * i) == outside ? 1 : 0);
    };
    double outward_area = 0;
    for (const Index i : own) outward_area += sense_of(i) * length(normal_of(mesh, i));
    for (const Index i : own) {
      is_skin[i] = sense_of(i) != 0;
      is_wall[i] = !is_skin[i] && spaces.find(2 * i) != outside;
      if (sense_of(i) == (outward_area < 0 ? 1 : -1)) turn_over(mesh, i);
    }
  }
  Skin skin{welded(filtered(mesh, [&](Index i) { return is_skin[i]; })),
            std::ranges::count(is_wall, true) > 0};
  mesh = welded(filtered(mesh, [&](Index i) { return !is_skin[i] && !is_wall[i]; }));
  return skin;
}

}  // namespace deckmesh
