#include <map>
#include <mutex>

#include "kernel/exact/rays.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/meshes/edges.h"
#include "kernel/rounding/repairs.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

bool is_gone(const Facet& facet) {
  return facet.front == facet.back;
}

/// Joins the watched facets that meet two to an edge. Such a patch has the same spaces beside it
/// throughout. Member `watched.size()` joins those that run on into facets that are beyond doubt.
DisjointSets find_patches(const Partition& partition, std::span<const Index> watched) {
  const auto corners_at = [&](Index i) {
    const Facet& facet = partition.facets[watched[i]];
    return is_gone(facet) ? nullptr : &facet.corners;
  };
  DisjointSets patches(watched.size() + 1);
  for_each_edge(
      partition.vertices.size(), watched.size(), corners_at, [&](std::span<const EdgeUse> uses) {
        if (uses.size() > 2) return;
        patches.join(uses[0].triangle,
                     uses.size() == 2 ? uses[1].triangle : static_cast<Index>(watched.size()));
      });
  return patches;
}

/// A ray from the middle of one facet of a patch, along the axis that the facet most faces.
struct Ray {
  Index facet = no_index;
  double size = 0;
  int axis = 0;
  std::array<exact::Point, 3> corners{};
  exact::Point start{};
  /// How often each part winds around the points just past the start, and just before it.
  std::map<Index, std::array<int, 2>> windings{};
  bool has_earlier_twin = false;

  Index owner(std::size_t side) const {
    Index last = no_index;
    for (const auto& [part, counts] : windings) {
      if (part != no_index && counts[side] > 0) last = part;
    }
    return last;
  }
};

void cast(std::vector<Ray>& rays, const Partition& partition) {
  exact::PointFactory factory;
  std::vector<Bounds> paths;
  for (Ray& ray : rays) {
    for (std::size_t k = 0; k < 3; ++k)
      ray.corners[k] = {partition.vertices[partition.facets[ray.facet].corners[k]]};
    const auto& [a, b, c] = ray.corners;
    ray.axis =
        exact::view_of({exact::Plane::Kind::through_points, false, &a.at, &b.at, &c.at}).axis;
    ray.start = factory.centroid(a, b, c);
    paths.push_back(ray.start.bounds());
  }
  // A tree for each axis, as the boxes of rays that cross each other would make a poor one.
  std::array<BoxTree, 3> trees;
  const double far = 2 * Bounds::of(partition.vertices).magnitude();
  for (int axis = 0; axis < 3; ++axis) {
    trees[axis] = BoxTree(rays.size(), [&](Index i) {
      Bounds line = paths[i];
      line.low[axis] = -far;
      line.high[axis] = far;
      return rays[i].axis == axis ? line : Bounds{};
    });
  }

  std::mutex mutex;
  parallel_for_many(partition.facets.size(), [&](std::size_t number) {
    const Facet& facet = partition.facets[number];
    if (is_gone(facet)) return;
    const auto at = [&](std::size_t k) {
      return exact::Point{partition.vertices[facet.corners[k]]};
    };
    const Bounds box = Bounds::of(std::array{at(0).at, at(1).at, at(2).at});
    for (int axis = 0; axis < 3; ++axis) {
      trees[axis].for_each_meeting(box, [&](Index i) {
        Ray& ray = rays[i];
        if (box.high[axis] < paths[i].low[axis]) return;
        const int facing = exact::facing_over(3, at, ray.start, axis);
        if (facing == 0) return;
        const bool is_twin =
            std::ranges::is_permutation(facet.corners, partition.facets[ray.facet].corners);
        if (!is_twin && exact::orientation(at(0), at(1), at(2), ray.start) != -facing) return;
        const std::lock_guard lock(mutex);
        ray.has_earlier_twin = ray.has_earlier_twin || (is_twin && number < ray.facet);
        for (std::size_t side = is_twin ? 1 : 0; side < 2; ++side) {
          ray.windings[facet.back][side] += facing;
          ray.windings[facet.front][side] -= facing;
        }
      });
    }
  });
}

}  // namespace

void relabel(Partition& partition, std::span<const Index> watched) {
  DisjointSets patches = find_patches(partition, watched);
  const Index trusted = patches.find(static_cast<Index>(watched.size()));
  std::vector<Ray> rays;
  std::vector<Index> ray_of(watched.size(), no_index);
  for (Index i = 0; i < watched.size(); ++i) {
    const Index patch = patches.find(i);
    if (patch == trusted || is_gone(partition.facets[watched[i]])) continue;
    if (patch == i) {
      ray_of[i] = static_cast<Index>(rays.size());
      rays.emplace_back();
    }
    Ray& ray = rays[ray_of[i] = ray_of[patch]];
    const auto [a, b, c] = partition.facets[watched[i]].corners;
    const double size = magnitude(cross(partition.vertices[b] - partition.vertices[a],
                                        partition.vertices[c] - partition.vertices[a]));
    if (size > ray.size || ray.facet == no_index) ray = {watched[i], size};
  }
  if (rays.empty()) return;
  cast(rays, partition);

  // For each patch, the labels of its sample and what they become.
  std::vector<std::array<Index, 3>> changes;
  changes.reserve(rays.size());
  for (const Ray& ray : rays) {
    const std::size_t front =
        exact::orientation(ray.corners[0], ray.corners[1], ray.corners[2], ray.axis) > 0 ? 0 : 1;
    changes.push_back({partition.facets[ray.facet].front, ray.owner(front),
                       ray.owner(ray.has_earlier_twin ? front : 1 - front)});
  }
  for (std::size_t i = 0; i < watched.size(); ++i) {
    if (ray_of[i] == no_index) continue;
    Facet& facet = partition.facets[watched[i]];
    const auto [old_front, front, back] = changes[ray_of[i]];
    const bool is_aligned = facet.front == old_front;
    facet.front = is_aligned ? front : back;
    facet.back = is_aligned ? back : front;
  }
}

}  // namespace deckmesh
