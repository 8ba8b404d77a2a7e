#include "kernel/meshes/spanning.h"

// Long loops are halved here instead, which spares compiling two more triangulations.
#define CGAL_HOLE_FILLING_DO_NOT_USE_DT3
#define CGAL_HOLE_FILLING_DO_NOT_USE_CDT2

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/triangulate_hole.h>

#include <numeric>

#include "kernel/meshes/filling.h"

namespace deckmesh {
namespace {

/// The time of CGAL's search goes by the cube of a loop's size.
constexpr std::size_t most_to_search = 40;

class Spanner {
 public:
  explicit Spanner(std::span<const Vec3> points) : points_(points) {}

  std::vector<Triangle> run(const std::vector<Index>& loop) {
    span(loop);
    return std::move(triangles_);
  }

 private:
  void span(const std::vector<Index>& loop) {
    if (loop.size() > 3 && span_as_seen(loop)) return;
    if (loop.size() > most_to_search) return span_halves(loop);
    if (loop.size() > 3 && span_by_search(loop)) return;
    for (std::size_t i = 2; i < loop.size(); ++i)
      triangles_.push_back({loop[0], loop[i - 1], loop[i]});
  }

  /// Fails if the loop, seen from its front, crosses itself.
  bool span_as_seen(const std::vector<Index>& loop) {
    Loops outline;
    for (const Index point : loop) outline.points.push_back(points_[point]);
    outline.close_loop();
    Mesh face = fill_face(outline);
    if (face.vertices.size() > loop.size()) return false;
    const std::vector<Triangle> inner = face.triangles;
    std::size_t rim_edges = 0;
    for (const Triangle& triangle : inner) {
      for (std::size_t i = 0; i < 3; ++i)
        rim_edges += (triangle[i] + 1) % loop.size() == triangle[(i + 1) % 3] ? 1 : 0;
    }
    if (inner.size() + 2 != loop.size() || rim_edges != loop.size()) {
      // A loop that comes back to a point needs fewer. They must still end at its edges.
      for (Index i = 2; i < loop.size(); ++i) face.triangles.push_back({0, i, i - 1});
      if (!is_closed(welded(face))) return false;
    }
    for (const auto& [a, b, c] : inner) triangles_.push_back({loop[a], loop[b], loop[c]});
    return true;
  }

  bool span_by_search(const std::vector<Index>& loop) {
    std::vector<CGAL::Exact_predicates_inexact_constructions_kernel::Point_3> points;
    points.reserve(loop.size());
    for (const Index i : loop) points.emplace_back(points_[i].x, points_[i].y, points_[i].z);
    std::vector<CGAL::Triple<int, int, int>> found;
    CGAL::Polygon_mesh_processing::triangulate_hole_polyline(points, std::back_inserter(found));
    if (found.size() + 2 != loop.size()) return false;
    for (const auto& corners : found) {
      std::array places{corners.first, corners.second, corners.third};
      std::ranges::sort(places);
      triangles_.push_back({loop[places[0]], loop[places[1]], loop[places[2]]});
    }
    return true;
  }

  /// Cuts where the loop is narrowest for the way round, so that a crack is closed across itself.
  void span_halves(const std::vector<Index>& loop) {
    const std::size_t size = loop.size();
    const std::size_t stride = size / 200 + 1;
    std::tuple<double, std::size_t, std::size_t> best{Bounds::infinity, 0, size / 2};
    for (std::size_t i = 0; i < size; i += stride) {
      for (std::size_t j = i + size / 8; j < size && j - i <= size - size / 8; j += stride) {
        const auto way_round = static_cast<double>(std::min(j - i, size - (j - i)));
        best = std::min(best, {length(points_[loop[i]] - points_[loop[j]]) / way_round, i, j});
      }
    }
    const auto [ratio, from, to] = best;
    std::vector<Index> turned = loop;
    std::rotate(turned.begin(), turned.begin() + static_cast<std::ptrdiff_t>(from), turned.end());
    const auto cut = turned.begin() + static_cast<std::ptrdiff_t>(to - from);
    span({turned.begin(), cut + 1});
    turned.erase(turned.begin() + 1, cut);
    span(turned);
  }

  std::span<const Vec3> points_;
  std::vector<Triangle> triangles_;
};

}  // namespace

std::vector<Triangle> span_loop(std::span<const Vec3> loop) {
  if (loop.size() < 3) return {};
  std::vector<Index> order(loop.size());
  std::iota(order.begin(), order.end(), Index{0});
  std::rotate(order.begin(), order.begin() + (std::ranges::min_element(loop) - loop.begin()),
              order.end());
  const bool is_reversed = loop[order.back()] < loop[order[1]];
  if (is_reversed) std::reverse(order.begin() + 1, order.end());
  std::vector<Triangle> triangles = Spanner(loop).run(order);
  for (Triangle& triangle : triangles) {
    if (is_reversed) std::swap(triangle[1], triangle[2]);
  }
  return triangles;
}

}  // namespace deckmesh
