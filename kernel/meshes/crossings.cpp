#include "kernel/meshes/crossings.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Intersections_3/Segment_3_Triangle_3.h>
#include <CGAL/Intersections_3/Triangle_3_Triangle_3.h>

#include <tbb/enumerable_thread_specific.h>

namespace deckmesh {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_3;
using Corners = std::array<Point, 3>;

Corners corners_of(std::span<const Vec3> vertices, const Triangle& triangle) {
  const auto at = [&](std::size_t i) {
    return Point(vertices[triangle[i]].x, vertices[triangle[i]].y, vertices[triangle[i]].z);
  };
  return {at(0), at(1), at(2)};
}

bool do_cross(const Mesh& mesh, Index a, Index b) {
  return !are_plainly_apart(mesh.vertices, mesh.triangles[a], mesh.triangles[b]) &&
         triangles_cross(mesh.vertices, mesh.triangles[a], mesh.triangles[b]);
}

}  // namespace

bool triangles_cross(std::span<const Vec3> vertices, Triangle a, Triangle b) {
  // The common corners go first, in the same order.
  std::size_t common = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    auto* const match = std::ranges::find(b, a[i]);
    if (match == b.end()) continue;
    std::swap(*match, b[common]);
    std::swap(a[i], a[common++]);
  }
  const Corners p = corners_of(vertices, a);
  const Corners q = corners_of(vertices, b);
  const Kernel::Triangle_3 first(p[0], p[1], p[2]);
  const Kernel::Triangle_3 second(q[0], q[1], q[2]);
  if (common == 0) return CGAL::do_intersect(first, second);
  if (common == 1) {
    return CGAL::do_intersect(first, Kernel::Segment_3(q[1], q[2])) ||
           CGAL::do_intersect(second, Kernel::Segment_3(p[1], p[2]));
  }
  return common == 3 || (CGAL::coplanar(p[0], p[1], p[2], q[2]) &&
                         CGAL::coplanar_orientation(p[0], p[1], p[2], q[2]) == CGAL::POSITIVE);
}

bool is_flat(std::span<const Vec3> vertices, const Triangle& triangle) {
  const auto [a, b, c] = corners_of(vertices, triangle);
  return CGAL::collinear(a, b, c);
}

std::vector<std::array<Index, 2>> find_crossings(const Mesh& mesh, const BoxTree& tree) {
  tbb::enumerable_thread_specific<std::vector<std::array<Index, 2>>> found;
  tree.for_each_pair_in_parallel([&](Index a, Index b) {
    if (do_cross(mesh, a, b)) found.local().push_back({std::min(a, b), std::max(a, b)});
  });
  std::vector<std::array<Index, 2>> pairs;
  for (const auto& some : found) pairs.insert(pairs.end(), some.begin(), some.end());
  std::ranges::sort(pairs);
  return pairs;
}

std::optional<Index> find_crossing(const Mesh& mesh, Index first) {
  for (Index i = first; i < mesh.triangles.size(); ++i) {
    if (is_flat(mesh.vertices, mesh.triangles[i])) return i;
  }
  std::mutex mutex;
  std::optional<Index> lowest;
  BoxTree(mesh).for_each_pair_in_parallel([&](Index a, Index b) {
    const Index later = std::max(a, b);
    if (later < first || !do_cross(mesh, a, b)) return;
    const std::lock_guard lock(mutex);
    lowest = std::min(later, lowest.value_or(later));
  });
  return lowest;
}

}  // namespace deckmesh
