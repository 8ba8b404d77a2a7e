#include "kernel/mending/mend.h"

#include "kernel/geometry/box_tree.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/shells.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

Vec3 normal_of(const Mesh& mesh, const Triangle& triangle) {
  const auto [a, b, c] = mesh.corners(triangle);
  return cross(b - a, c - a);
}

template <class Keeps>
Mesh filtered(const Mesh& mesh, const Keeps& keeps) {
  Mesh result{mesh.vertices, {}};
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    if (keeps(i)) result.add(mesh.triangles[i], mesh.finish(i));
  }
  return result;
}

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

/// Closes T-junctions. Returns whether it has split anything, as a triangle takes one turn for each
/// of its edges.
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

/// Makes neighbours agree where an edge has just two; the greater area keeps its sense. Returns
/// whether any triangle was turned.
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
    areas[agreeing.find(2 * i)] += length(normal_of(mesh, mesh.triangles[i]));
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

/// For each triangle, the first on the same corners, and whether it faces the same way as that.
std::vector<std::pair<Index, bool>> first_twins(const Mesh& mesh) {
  std::vector<std::tuple<Triangle, Index, bool>> keys;
  keys.reserve(mesh.triangles.size());
  for (Triangle corners : mesh.triangles) {
    std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
    const bool rises = corners[1] < corners[2];
    if (!rises) std::swap(corners[1], corners[2]);
    keys.emplace_back(corners, static_cast<Index>(keys.size()), rises);
  }
  std::ranges::sort(keys);
  std::vector<std::pair<Index, bool>> result(keys.size());
  for (std::size_t i = 0, first = 0; i < keys.size(); ++i) {
    const auto& [corners, triangle, rises] = keys[i];
    if (corners != std::get<Triangle>(keys[first])) first = i;
    result[triangle] = {std::get<Index>(keys[first]), rises == std::get<bool>(keys[first])};
  }
  return result;
}

Mesh without_repeats(const Mesh& mesh) {
  const auto twins = first_twins(mesh);
  return filtered(mesh, [&](Index i) { return twins[i].first == i; });
}

/// Two triangles that face each other on the same corners are a wall inside the solid.
Mesh without_inner_walls(const Mesh& mesh) {
  const auto twins = first_twins(mesh);
  std::vector<int> surplus(twins.size());
  for (const auto& [first, agrees] : twins) surplus[first] += agrees ? 1 : -1;
  return filtered(mesh, [&](Index i) {
    const int sense = twins[i].second ? 1 : -1;
    int& left = surplus[twins[i].first];
    const bool stays = sense * left > 0;
    if (stays) left -= sense;
    return stays;
  });
}

Mesh one_side_of(const Mesh& flat) {
  Vec3 up;
  for (const Triangle& triangle : flat.triangles) {
    if (length(normal_of(flat, triangle)) > length(up)) up = normal_of(flat, triangle);
  }
  double seen = 0;
  for (const Triangle& triangle : flat.triangles)
    seen += std::abs(dot(normal_of(flat, triangle), up));
  const bool is_plane = seen > 0.9999 * 2 * area(flat) * length(up);
  if (!is_plane) return without_repeats(flat);
  return filtered(flat, [&](Index i) { return dot(normal_of(flat, flat.triangles[i]), up) > 0; });
}

}  // namespace

MendedMesh mend(const Mesh& mesh, double slack) {
  using Kind = MendedMesh::Kind;
  const Mesh given = welded(mesh);
  const double size = bounds_of(given).magnitude();
  const auto tidied = [&](const Mesh& untidy) {
    return rounded(untidy, size, Precision::float64, 0);
  };

  Mesh closed = given;
  bool was_turned = false;
  if (!is_closed(closed)) {
    closed = without_repeats(closed);
    for (int edge = 0; edge < 3 && split_open_edges(closed, slack + noise * size);) ++edge;
    was_turned = turn_to_agree(closed);
    if (!is_closed(closed)) return {tidied(given), Kind::open};
  }
  Mesh solid = tidied(without_inner_walls(closed));
  was_turned = turn_outward(solid) || was_turned;
  // Rounding can puff a flat thing up a little, but then its two sides cross.
  const double thickness = thickness_of(solid);
  if (thickness <= noise * size ||
      (thickness <= std::min(slack, bounds_of(solid).diagonal() / 1000) &&
       find_crossing(welded(solid))))
    return {tidied(one_side_of(closed)), Kind::flat};
  return {std::move(solid), Kind::solid, was_turned};
}

}  // namespace deckmesh
