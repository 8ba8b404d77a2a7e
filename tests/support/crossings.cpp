#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Intersections_3/Segment_3_Triangle_3.h>
#include <CGAL/Intersections_3/Triangle_3_Triangle_3.h>
#include <CGAL/box_intersection_d.h>

#include <set>

#include "tests/support/soup.h"

namespace deckmesh::test {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Points = std::array<Kernel::Point_3, 3>;

bool cross_each_other(Points p, Points q) {
  std::size_t shared = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    auto* const same = std::find(q.begin() + shared, q.end(), p[i]);
    if (same == q.end()) continue;
    std::swap(*same, q[shared]);
    std::swap(p[i], p[shared++]);
  }
  const Kernel::Triangle_3 first(p[0], p[1], p[2]);
  const Kernel::Triangle_3 second(q[0], q[1], q[2]);
  if (shared == 0) return CGAL::do_intersect(first, second);
  if (shared == 1)
    return CGAL::do_intersect(first, Kernel::Segment_3(q[1], q[2])) ||
           CGAL::do_intersect(second, Kernel::Segment_3(p[1], p[2]));
  return CGAL::coplanar(p[0], p[1], p[2], q[2]) &&
         CGAL::coplanar_orientation(p[0], p[1], p[2], q[2]) == CGAL::POSITIVE;
}

}  // namespace

std::size_t bad_triangles(const std::vector<Soup>& soups) {
  std::set<Corners> distinct;
  for (const Soup& soup : soups) {
    for (Corners corners : soup.triangles) {
      std::sort(corners.begin(), corners.end());
      distinct.insert(corners);
    }
  }
  std::size_t count = 0;
  std::vector<Points> triangles;
  for (const auto& [a, b, c] : distinct) {
    const Points points{{{a.x, a.y, a.z}, {b.x, b.y, b.z}, {c.x, c.y, c.z}}};
    if (CGAL::collinear(points[0], points[1], points[2])) {
      ++count;
    } else {
      triangles.push_back(points);
    }
  }
  using Box = CGAL::Box_intersection_d::Box_with_handle_d<double, 3, const Points*>;
  std::vector<Box> boxes;
  boxes.reserve(triangles.size());
  for (const Points& points : triangles)
    boxes.emplace_back(points[0].bbox() + points[1].bbox() + points[2].bbox(), &points);
  CGAL::box_self_intersection_d(boxes.begin(), boxes.end(), [&](const Box& a, const Box& b) {
    count += cross_each_other(*a.handle(), *b.handle()) ? 1 : 0;
  });
  return count;
}

}  // namespace deckmesh::test
