#include "kernel/rounding/rounding.h"

#include <deque>

#include "kernel/analytic.h"
#include "kernel/exact/point_set.h"
#include "kernel/rounding/facet_editor.h"

namespace deckmesh {
namespace {

/// A triangle, measured for the two ways in which it can be degenerate.
struct Measure {
  /// The corners, turned so that the longest edge runs from the first to the second.
  Triangle corners;
  double longest = 0;
  /// Of the third corner over the longest edge.
  double height = 0;
};

class Rounder {
 public:
  Rounder(Partition& partition, Precision precision, double reach)
      : partition_(partition),
        points_(partition.vertices),
        resolution_(precision == Precision::float32 ? 0x1p-22 : 0),
        reach_(reach) {
    for (Vec3& point : points_) point = rounded(point, precision);
  }

  void run() {
    const auto twins = find_twins();
    std::deque<Index> pending;
    for (Index facet = 0; facet < partition_.facets.size(); ++facet) {
      if (is_thin(measure(partition_.facets[facet].corners))) pending.push_back(facet);
    }
    if (twins.empty() && pending.empty()) return;

    FacetEditor editor(partition_);
    for (const auto& [vertex, first] : twins) editor.merge(vertex, first);
    // Short edges go first: they are the usual cause of flat facets, and merging always ends.
    std::deque<Index> flat;
    for (std::size_t splits_left = 100 * (pending.size() + twins.size());;) {
      for (const Index facet : editor.take_changed()) pending.push_back(facet);
      if (!pending.empty()) {
        const Index facet = pending.front();
        pending.pop_front();
        if (is_thin(editor, facet) && !merge_short_edge(editor, facet)) flat.push_back(facet);
      } else if (!flat.empty() && splits_left-- > 0) {
        const Index facet = flat.front();
        flat.pop_front();
        if (is_thin(editor, facet)) split_long_edge(editor, facet, flat);
      } else {
        break;
      }
    }
    editor.finish();
  }

 private:
  /// Each vertex in use that has come to lie on an earlier one, with that one.
  std::vector<std::pair<Index, Index>> find_twins() const {
    std::vector<bool> in_use(points_.size());
    for (const Facet& facet : partition_.facets) {
      for (const Index vertex : facet.corners) in_use[vertex] = true;
    }
    std::vector<std::pair<Index, Index>> twins;
    exact::PointSet known(points_.size());
    const auto point_at = [&](Index vertex) { return exact::Point{points_[vertex]}; };
    for (Index vertex = 0; vertex < points_.size(); ++vertex) {
      if (!in_use[vertex]) continue;
      const Index first = known.find_or_add(point_at(vertex), vertex, point_at);
      if (first != vertex) twins.emplace_back(vertex, first);
    }
    return twins;
  }

  double distance(Index a, Index b) const { return length(points_[a] - points_[b]); }

  Measure measure(const Triangle& triangle) const {
    Measure result{triangle};
    for (int i = 0; i < 3; ++i) {
      const double edge = distance(triangle[i], triangle[(i + 1) % 3]);
      if (edge > result.longest) {
        result = {{triangle[i], triangle[(i + 1) % 3], triangle[(i + 2) % 3]}, edge};
      }
    }
    const auto [a, b, c] = result.corners;
    if (result.longest > 0) {
      result.height =
          length(cross(points_[a] - points_[c], points_[b] - points_[c])) / result.longest;
    }
    return result;
  }

  /// The smallest length that counts at the third corner. Noise comes from the size of the shapes,
  /// which the whole triangle hints at; rounding comes from the point's own coordinates.
  double smallest_length(const Measure& triangle) const {
    const auto [a, b, c] = triangle.corners;
    const double size = std::max(magnitude(points_[a]), magnitude(points_[b]));
    return std::max(noise * size, std::min(reach_, resolution_ * magnitude(points_[c])));
  }

  bool is_thin(const Measure& triangle) const {
    return triangle.height <= smallest_length(triangle);
  }

  bool is_thin(const FacetEditor& editor, Index facet) const {
    return !editor.is_gone(facet) && is_thin(measure(partition_.facets[facet].corners));
  }

  bool merge_short_edge(FacetEditor& editor, Index facet) const {
    const Measure triangle = measure(partition_.facets[facet].corners);
    const auto [a, b, c] = triangle.corners;
    const Index near = distance(a, c) < distance(b, c) ? a : b;
    if (distance(near, c) > 2 * smallest_length(triangle)) return false;
    editor.merge(std::max(near, c), std::min(near, c));
    return true;
  }

  /// Makes the third corner of a flat facet a corner of the facets across its longest edge.
  void split_long_edge(FacetEditor& editor, Index facet, std::deque<Index>& flat) const {
    const Measure triangle = measure(partition_.facets[facet].corners);
    const auto [a, b, c] = triangle.corners;
    for (const Index other : editor.facets_along(a, b)) {
      const Measure neighbour = measure(partition_.facets[other].corners);
      const Index d = third_corner(neighbour.corners, a, b);
      if (is_thin(neighbour)) {
        // Taking the longest edge of a run of flat facets first makes each step a gain.
        if (neighbour.longest <= triangle.longest) continue;
        flat.push_back(facet);
        return;
      }
      if (std::min(measure({a, c, d}).height, measure({c, b, d}).height) <= triangle.height) return;
    }
    editor.split(a, b, c);
  }

  Partition& partition_;
  std::vector<Vec3>& points_;
  /// Two steps of the precision, as a share of a coordinate.
  double resolution_;
  double reach_;
};

}  // namespace

Vec3 rounded(const Vec3& point, Precision precision) {
  Vec3 result;
  for (int axis = 0; axis < 3; ++axis) {
    // Adding zero turns -0 into 0, which programs that compare bytes would take for another place.
    result[axis] =
        (precision == Precision::float32 ? static_cast<float>(point[axis]) : point[axis]) + 0.0;
  }
  return result;
}

void round_partition(Partition& partition, Precision precision, double reach) {
  Rounder(partition, precision, reach).run();
}

}  // namespace deckmesh
