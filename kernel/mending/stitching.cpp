#include "kernel/mending/stitching.h"

#include "kernel/geometry/box_tree.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/twins.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

/// Leads the edge from a to b of a triangle through the points, which are in order from a.
void split_edge(Mesh& mesh, Index triangle, Index a, Index b, std::span<const Index> points) {
  for (const Index point : points) {
    Triangle first = mesh.triangles[triangle];
    Triangle second = first;
    std::ranges::replace(first, b, point);
    std::ranges::replace(second, a, point);
    mesh.add(first, mesh.finish(triangle));
    mesh.triangles[triangle] = second;
    a = point;
  }
}

/// Returns whether it has split anything, as a triangle takes one turn for each of its edges.
bool split_open_edges(Mesh& mesh, double slack) {
  std::vector<EdgeUse> open;
  std::vector<Bounds> ends(mesh.vertices.size());
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() != 1) return;
    open.push_back(uses[0]);
    for (const Index end : {uses[0].ends.first, uses[0].ends.second})
      ends[end].include(mesh.vertices[end]);
  });
  const BoxTree tree(ends);
  mesh.finishes.resize(mesh.triangles.size());
  std::vector<bool> is_split(mesh.triangles.size());
  for (const EdgeUse& use : open) {
    if (is_split[use.triangle]) continue;
    const Vec3 from = mesh.vertices[use.ends.first];
    const Vec3 to = mesh.vertices[use.ends.second];
    std::vector<Index> points;
    tree.for_each_meeting(Bounds::of(std::array{from, to}).padded(slack), [&](Index vertex) {
      const Vec3 foot = nearest_on_segment(mesh.vertices[vertex], from, to);
      // However coarse the file, a point well off the line is no junction.
      const double reach = std::min({slack, length(foot - from) / 20, length(foot - to) / 20});
      if (length(foot - mesh.vertices[vertex]) < reach &&
          std::ranges::count(mesh.triangles[use.triangle], vertex) == 0)
        points.push_back(vertex);
    });
    std::ranges::sort(points, {},
                      [&](Index vertex) { return length(mesh.vertices[vertex] - from); });
    split_edge(mesh, use.triangle, use.ends.first, use.ends.second, points);
    is_split[use.triangle] = !points.empty();
  }
  return std::ranges::find(is_split, true) != is_split.end();
}

}  // namespace

double join_open_corners(Mesh& mesh, double reach, Joins joins) {
  const std::vector<Index> component_of =
      joins == Joins::across_components ? components_of(mesh).of_triangle : std::vector<Index>{};
  std::vector<double> reaches(mesh.vertices.size());
  std::vector<Index> components(mesh.vertices.size());
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (surplus_of(uses) == 0) return;
    const auto [a, b] = uses[0].ends;
    for (const Index end : {a, b}) {
      // However coarse the file, a hole is not to be drawn shut.
      reaches[end] =
          std::clamp(length(mesh.vertices[a] - mesh.vertices[b]) / 5, reaches[end], reach);
      if (!component_of.empty()) components[end] = component_of[uses[0].triangle];
    }
  });
  const BoxTree tree(reaches.size(), [&](Index i) {
    return reaches[i] > 0 ? Bounds{mesh.vertices[i], mesh.vertices[i]} : Bounds{};
  });
  // A vertex goes only to one that stays, so that none creeps away by many small steps.
  std::vector<bool> has_moved(reaches.size());
  double furthest = 0;
  for (Index vertex = 0; vertex < reaches.size(); ++vertex) {
    if (reaches[vertex] == 0) continue;
    Vec3& point = mesh.vertices[vertex];
    std::pair<double, Index> nearest{Bounds::infinity, no_index};
    tree.for_each_meeting(Bounds{point, point}.padded(reaches[vertex]), [&](Index other) {
      const double distance = length(mesh.vertices[other] - point);
      if (other < vertex && !has_moved[other] &&
          distance <= std::min(reaches[vertex], reaches[other]) &&
          (component_of.empty() || components[other] != components[vertex]))
        nearest = std::min(nearest, {distance, other});
    });
    if (nearest.second == no_index) continue;
    has_moved[vertex] = true;
    point = mesh.vertices[nearest.second];
    furthest = std::max(furthest, nearest.first);
  }
  if (furthest > 0) mesh = welded(mesh);
  return furthest;
}

bool close_junctions(Mesh& mesh, double slack) {
  int rounds = 0;
  while (rounds < 3 && split_open_edges(mesh, slack)) ++rounds;
  return rounds > 0;
}

bool turn_to_agree(Mesh& mesh) {
  // Member 2t is triangle t as it is, and 2t + 1 is that triangle turned over.
  DisjointSets agreeing(2 * mesh.triangles.size());
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() != 2) return;
    const Index differs = uses[0].rises == uses[1].rises ? 1 : 0;
    for (const Index side : {0U, 1U})
      agreeing.join(2 * uses[0].triangle + side, 2 * uses[1].triangle + (side ^ differs));
  });
  std::vector<double> areas(2 * mesh.triangles.size());
  for (Index i = 0; i < mesh.triangles.size(); ++i)
    areas[agreeing.find(2 * i)] += length(normal_of(mesh, i));
  const auto weight = [&](Index member) {
    return std::pair{areas[agreeing.find(member)], agreeing.find(member)};
  };
  bool any = false;
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    if (weight(2 * i) >= weight(2 * i + 1)) continue;
    turn_over(mesh, i);
    any = true;
  }
  return any;
}

Mesh without_blades(const Mesh& mesh) {
  const std::vector<Twin> twins = find_twins(mesh);
  if (std::ranges::all_of(twins, &Twin::agrees)) return mesh;
  const std::vector<int> counts = net_counts(twins);
  const auto cancels = [&](const EdgeUse& use) { return counts[twins[use.triangle].first] == 0; };
  std::vector<bool> is_on_closed_edge(twins.size());
  std::vector<bool> is_on_open_edge(twins.size());
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (std::ranges::all_of(uses, cancels)) return;
    for (const EdgeUse& use : uses) {
      if (cancels(use))
        (surplus_of(uses) == 0 ? is_on_closed_edge : is_on_open_edge)[use.triangle] = true;
    }
  });
  return filtered(mesh, [&](Index i) { return !is_on_closed_edge[i] || is_on_open_edge[i]; });
}

Mesh without_repeats(const Mesh& mesh) {
  const std::vector<Twin> twins = find_twins(mesh);
  return filtered(mesh, [&](Index i) { return twins[i].first == i; });
}

}  // namespace deckmesh
