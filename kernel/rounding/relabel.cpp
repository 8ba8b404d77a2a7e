#include <map>
#include <mutex>

#include "kernel/exact/rays.h"
#include "kernel/meshes/edges.h"
#include "kernel/rounding/facet_groups.h"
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

/// Whether the line of a ray passes well beside a facet. Most that meet its box do.
bool plainly_misses(const Ray& ray, const Partition& partition, const Triangle& corners) {
  std::array<Vec3, 3> arms;
  for (std::size_t k = 0; k < 3; ++k) arms[k] = partition.vertices[corners[k]] - ray.start.at;
  const double size =
      std::max({magnitude(arms[0]), magnitude(arms[1]), magnitude(arms[2])}) + ray.start.slack;
  const double error =
      4 * (exact::rounding_error * size + 2 * ray.start.slack) * size + exact::smallest_error;
  const Vec3 along = unit_vector(ray.axis);
  const auto turn = [&](std::size_t k) { return dot(cross(arms[k], arms[(k + 1) % 3]), along); };
  const Vec3 turns{turn(0), turn(1), turn(2)};
  return std::min(std::max({turns.x, turns.y, turns.z}), -std::min({turns.x, turns.y, turns.z})) >
         error;
}

/// That of a facet which is gone is empty.
std::vector<BoxTree::Extent> boxes_of(const Partition& partition, Index first, Index end) {
  std::vector<BoxTree::Extent> boxes(end - first);
  for (Index number = first; number < end; ++number) {
    const Facet& facet = partition.facets[number];
    if (!is_gone(facet)) boxes[number - first] = BoxTree::Extent(box_of(partition, facet));
  }
  return boxes;
}

void cast(std::vector<Ray>& rays, const Partition& partition) {
  exact::PointFactory factory;
  std::vector<Bounds> paths;
  const double far = 2 * Bounds::of(partition.vertices).magnitude();
  for (Ray& ray : rays) {
    for (std::size_t k = 0; k < 3; ++k)
      ray.corners[k] = {partition.vertices[partition.facets[ray.facet].corners[k]]};
    const auto& [a, b, c] = ray.corners;
    ray.axis =
        exact::view_of({exact::Plane::Kind::through_points, false, &a.at, &b.at, &c.at}).axis;
    ray.start = factory.centroid(a, b, c);
    paths.push_back(ray.start.bounds());
    paths.back().high[ray.axis] = far;
  }
  // A tree for each axis, as the boxes of rays that cross each other would make a poor one.
  std::array<BoxTree, 3> trees;
  for (int axis = 0; axis < 3; ++axis) {
    trees[axis] = BoxTree(rays.size(), [&](Index i) {
      Bounds line = paths[i];
      line.low[axis] = -far;
      return rays[i].axis == axis ? line : Bounds{};
    });
  }

  std::mutex mutex;
  const auto pass_through = [&](Index number, Ray& ray) {
    const Facet& facet = partition.facets[number];
    if (plainly_misses(ray, partition, facet.corners)) return;
    const auto at = [&](std::size_t k) {
      return exact::Point{partition.vertices[facet.corners[k]]};
    };
    const int facing = exact::facing_over(3, at, ray.start, ray.axis);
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
  };
  for_each_run(partition, [&](Index first, Index end, const Bounds& around_run) {
    // Most runs meet no ray, and never need these.
    std::vector<BoxTree::Extent> boxes;
    for (const BoxTree& tree : trees) {
      tree.for_each_meeting(around_run, [&](Index i) {
        if (!paths[i].meets(around_run)) return;
        if (boxes.empty()) boxes = boxes_of(partition, first, end);
        const BoxTree::Extent path(paths[i]);
        for (Index number = first; number < end; ++number) {
          if (boxes[number - first].meets(path)) pass_through(number, rays[i]);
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
