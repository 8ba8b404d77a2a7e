#include "kernel/faceting/facet_sweep.h"

#include <map>

#include "kernel/analytic/section.h"
#include "kernel/faceting/facet_section.h"

namespace deckmesh {
namespace {

class SweepBuilder {
 public:
  SweepBuilder(const Sweep& sweep, const Fineness& fineness, const Detail& detail) : sweep_(sweep) {
    // A slanted end magnifies the gap between a chord and its curve.
    const double slope = std::max(length(sweep.start_slope), length(sweep.end_slope));
    section_ = facet_section(*sweep.section,
                             fineness.with_tolerance(fineness.tolerance / std::hypot(1.0, slope)),
                             detail, sweep.frame);
    for (const Vec3& point : section_.mesh.vertices) heights_.push_back(height_over(sweep, point));
  }

  Mesh build() {
    const std::vector<Triangle> triangles = clipped_triangles();
    std::vector<std::pair<Index, Index>> edges;
    ends_.resize(heights_.size(), {no_index, no_index});
    for (const auto& [a, b, c] : triangles) {
      mesh_.add({end(a, 0), end(c, 0), end(b, 0)}, Finish::of(1));
      mesh_.add({end(a, 1), end(b, 1), end(c, 1)}, Finish::of(2));
      edges.insert(edges.end(), {{a, b}, {b, c}, {c, a}});
    }
    std::ranges::sort(edges);
    for (const auto& [a, b] : edges) {
      if (std::ranges::binary_search(edges, std::pair{b, a})) continue;
      if (heights_[b] > 0) mesh_.add({end(b, 0), end(b, 1), end(a, 0)}, wall_from(b));
      if (heights_[a] > 0) mesh_.add({end(a, 1), end(a, 0), end(b, 1)}, wall_from(a));
    }
    return std::move(mesh_);
  }

 private:
  /// For a triangle whose first edge runs along the sweep over `point`.
  Finish wall_from(Index point) const { return Finish::of(0, section_.is_corner[point] ? 1 : 0); }

  /// The part of the section where the sweep has some height.
  std::vector<Triangle> clipped_triangles() {
    std::vector<Triangle> result;
    std::vector<Index> polygon;
    for (const Triangle& triangle : section_.mesh.triangles) {
      if (std::ranges::none_of(triangle, [&](Index point) { return heights_[point] > 0; }))
        continue;
      polygon.clear();
      for (std::size_t i = 0; i < 3; ++i) {
        const Index from = triangle[i];
        const Index to = triangle[(i + 1) % 3];
        if (heights_[from] >= 0) polygon.push_back(from);
        if (heights_[from] * heights_[to] < 0) polygon.push_back(crossing(std::minmax(from, to)));
      }
      for (std::size_t i = 2; i < polygon.size(); ++i)
        result.push_back({polygon[0], polygon[i - 1], polygon[i]});
    }
    return result;
  }

  Index crossing(const std::pair<Index, Index>& edge) {
    std::vector<Vec3>& points = section_.mesh.vertices;
    const auto [entry, is_new] = crossings_.try_emplace(edge, static_cast<Index>(points.size()));
    if (is_new) {
      const auto [a, b] = edge;
      points.push_back(points[a] +
                       heights_[a] / (heights_[a] - heights_[b]) * (points[b] - points[a]));
      heights_.push_back(0);
      section_.is_corner.push_back(true);
    }
    return entry->second;
  }

  /// The vertex over a point of the section, at the start (0) or the end (1).
  Index end(Index point, std::size_t which) {
    if (heights_[point] == 0) which = 0;
    Index& vertex = ends_[point][which];
    if (vertex == no_index) {
      Vec3 at = section_.mesh.vertices[point];
      at.z = which == 0 ? dot(sweep_.start_slope, at) : sweep_.length + dot(sweep_.end_slope, at);
      vertex = static_cast<Index>(mesh_.vertices.size());
      mesh_.vertices.push_back(sweep_.frame.to_world(at));
    }
    return vertex;
  }

  const Sweep& sweep_;
  FacetedSection section_;
  std::vector<double> heights_;
  std::map<std::pair<Index, Index>, Index> crossings_;
  std::vector<std::array<Index, 2>> ends_;
  Mesh mesh_;
};

}  // namespace

Mesh facet_sweep(const Sweep& sweep, const Fineness& fineness, const Detail& detail) {
  return SweepBuilder(sweep, fineness, detail).build();
}

}  // namespace deckmesh
