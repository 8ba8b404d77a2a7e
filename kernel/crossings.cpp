#include "kernel/crossings.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Intersections_3/Segment_3_Triangle_3.h>
#include <CGAL/Intersections_3/Triangle_3_Triangle_3.h>

#include "kernel/box_tree.h"

namespace deckmesh {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_3;
using Corners = std::array<Point, 3>;

Corners corners_of(const Mesh& mesh, const Triangle& triangle) {
  const auto [a, b, c] = mesh.corners(triangle);
  return {{{a.x, a.y, a.z}, {b.x, b.y, b.z}, {c.x, c.y, c.z}}};
}

/// Whether two triangles with a common first corner fan out in different directions, as seen along
/// the axis. That settles most neighbours with no predicate in space, which is slow for coplanar
/// ones.
bool part_in_view(const Corners& p, const Corners& q, int axis) {
  const auto flat = [&](const Point& v) {
    return Kernel::Point_2(v[(axis + 1) % 3], v[(axis + 2) % 3]);
  };
  const auto turn = [&](const Point& a, const Point& b) {
    return CGAL::orientation(flat(p[0]), flat(a), flat(b));
  };
  const auto separates = [&](const Corners& mine, const Corners& theirs) {
    const CGAL::Orientation inward = turn(mine[1], mine[2]);
    return inward != CGAL::COLLINEAR &&
           ((turn(mine[1], theirs[1]) == -inward && turn(mine[1], theirs[2]) == -inward) ||
            (turn(mine[2], theirs[1]) == inward && turn(mine[2], theirs[2]) == inward));
  };
  return separates(p, q) || separates(q, p);
}

bool triangles_cross(const Mesh& mesh, Triangle a, Triangle b) {
  // The common corners go first, in the same order.
  std::size_t common = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    auto* const match = std::ranges::find(b, a[i]);
    if (match == b.end()) continue;
    std::swap(*match, b[common]);
    std::swap(a[i], a[common++]);
  }
  const Corners p = corners_of(mesh, a);
  const Corners q = corners_of(mesh, b);
  const Kernel::Triangle_3 first(p[0], p[1], p[2]);
  const Kernel::Triangle_3 second(q[0], q[1], q[2]);
  if (common == 0) return CGAL::do_intersect(first, second);
  if (common == 1) {
    const auto [u, v, w] = mesh.corners(a);
    return !part_in_view(p, q, dominant_axis(cross(v - u, w - u))) &&
           (CGAL::do_intersect(first, Kernel::Segment_3(q[1], q[2])) ||
            CGAL::do_intersect(second, Kernel::Segment_3(p[1], p[2])));
  }
  return common == 3 || (CGAL::coplanar(p[0], p[1], p[2], q[2]) &&
                         CGAL::coplanar_orientation(p[0], p[1], p[2], q[2]) == CGAL::POSITIVE);
}

}  // namespace

std::optional<Index> find_crossing(const Mesh& mesh, Index first) {
  for (Index i = first; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = corners_of(mesh, mesh.triangles[i]);
    if (CGAL::collinear(a, b, c)) return i;
  }
  const BoxTree tree(mesh);
  for (Index i = first; i < mesh.triangles.size(); ++i) {
    bool crosses = false;
    tree.for_each_meeting(Bounds::of(mesh.corners(mesh.triangles[i])), [&](Index other) {
      crosses =
          crosses || (other < i && triangles_cross(mesh, mesh.triangles[i], mesh.triangles[other]));
    });
    if (crosses) return i;
  }
  return std::nullopt;
}

}  // namespace deckmesh
