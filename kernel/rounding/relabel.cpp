#include <map>
#include <mutex>

#include "kernel/exact/rays.h"
#include "kernel/rounding/patches.h"
#include "kernel/rounding/repairs.h"

namespace deckmesh {
namespace {

bool is_gone(const Facet& facet) {
  return facet.front == facet.back;
}

/// A ray from the middle of one facet of a patch, along the axis that the facet most faces.
struct Ray {
  Index facet = no_index;
  /// The facet's size, over the cost of the ray.
  double merit = 0;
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
  /// Whether on each side one part at most winds around, and that just once.
  bool is_plain() const {
    std::array<int, 2> sums{};
    for (const auto& [part, counts] : windings) {
      if (part == no_index) continue;
      if (std::min(counts[0], counts[1]) < 0) return false;
      sums = {sums[0] + counts[0], sums[1] + counts[1]};
    }
    return std::max(sums[0], sums[1]) <= 1;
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

void cast(std::vector<Ray>& rays, const Partition& partition, const FacetRuns& runs) {
  exact::PointFactory factory;
  std::vector<Bounds> paths;
  Bounds whole;
  for (const BoxTree::Extent& box : runs.boxes()) whole.include(box.bounds());
  const double far = 2 * whole.magnitude();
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
  runs.for_each([&](Index first, Index end, const Bounds& around_run) {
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

/// By axis, in proportion to how many runs a ray along it meets. In a stack of layers, one that
/// crosses them meets far more than one that stays between two.
Vec3 costs_of_rays(const FacetRuns& runs) {
  Vec3 costs;
  for (const BoxTree::Extent& box : runs.boxes()) {
    const Bounds bounds = box.bounds();
    if (bounds.empty()) continue;
    const Vec3 size = bounds.high - bounds.low;
    costs = costs + Vec3{size.y * size.z, size.z * size.x, size.x * size.y};
  }
  return costs;
}

/// The parts in front of a facet and behind it.
using Sides = std::array<Index, 2>;

/// What rays tell of some sets of watched facets.
struct Soundings {
  /// By place among the watched, or `no_index`.
  std::vector<Index> set_of;
  /// By set, those that one of its facets has, and those that it should have.
  std::vector<std::array<Sides, 2>> changes;
  /// By set, as `Ray::is_plain`.
  std::vector<bool> is_plain{};
};

/// `is_doubtful(i)` holds for all of a set or for none.
template <class IsDoubtful>
Soundings sound(const Partition& partition, FacetEditor& editor, std::span<const Index> watched,
                DisjointSets& sets, const IsDoubtful& is_doubtful) {
  std::vector<Ray> rays;
  Vec3 costs;
  Soundings result{std::vector<Index>(watched.size(), no_index), {}};
  for (Index i = 0; i < watched.size(); ++i) {
    if (is_gone(partition.facets[watched[i]]) || !is_doubtful(i)) continue;
    if (rays.empty()) costs = costs_of_rays(editor.runs());
    const Index first = sets.find(i);
    if (first == i) {
      result.set_of[i] = static_cast<Index>(rays.size());
      rays.emplace_back();
    }
    Ray& ray = rays[result.set_of[i] = result.set_of[first]];
    const auto [a, b, c] = partition.facets[watched[i]].corners;
    const Vec3 normal = cross(partition.vertices[b] - partition.vertices[a],
                              partition.vertices[c] - partition.vertices[a]);
    const double merit = magnitude(normal) / costs[dominant_axis(normal)];
    if (merit > ray.merit || ray.facet == no_index) ray = {watched[i], merit};
  }
  if (!rays.empty()) cast(rays, partition, editor.runs());
  for (const Ray& ray : rays) {
    const std::size_t front =
        exact::orientation(ray.corners[0], ray.corners[1], ray.corners[2], ray.axis) > 0 ? 0 : 1;
    const Facet& facet = partition.facets[ray.facet];
    result.changes.push_back(
        {Sides{facet.front, facet.back},
         {ray.owner(front), ray.owner(ray.has_earlier_twin ? front : 1 - front)}});
    result.is_plain.push_back(ray.is_plain());
  }
  return result;
}

}  // namespace

void relabel(Partition& partition, FacetEditor& editor, std::span<const Index> watched) {
  if (watched.empty()) return;
  WatchedPatches joined = patches_of(partition, watched);
  const Index trusted = joined.groups.find(static_cast<Index>(watched.size()));
  const Soundings groups = sound(partition, editor, watched, joined.groups,
                                 [&](Index i) { return joined.groups.find(i) != trusted; });
  const Soundings patches = sound(partition, editor, watched, joined.patches, [&](Index i) {
    const Index group = groups.set_of[i];
    return group != no_index &&
           (!groups.is_plain[group] || groups.changes[group][0] != groups.changes[group][1]);
  });
  for (std::size_t i = 0; i < watched.size(); ++i) {
    if (patches.set_of[i] == no_index) continue;
    Facet& facet = partition.facets[watched[i]];
    const auto& [before, after] = patches.changes[patches.set_of[i]];
    const std::size_t front = facet.front == before[0] ? 0 : 1;
    facet.front = after[front];
    facet.back = after[1 - front];
  }
}

}  // namespace deckmesh
