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

using Twins = std::vector<std::pair<Index, Index>>;

class Rounder {
 public:
  Rounder(Partition& partition, std::span<const double> part_sizes, Precision precision,
          double reach)
      : partition_(partition),
        points_(partition.vertices),
        sizes_(points_.size(), Bounds::infinity),
        resolution_(precision == Precision::float32 ? 0x1p-22 : 0),
        reach_(reach) {
    for (Vec3& point : points_) point = rounded(point, precision);
    for (const auto& [corners, front, back, finish] : partition.facets) {
      for (const Index part : {front, back}) {
        if (part == no_index) continue;
        for (const Index vertex : corners)
          sizes_[vertex] = std::min(sizes_[vertex], part_sizes[part]);
      }
    }
  }

  void run(const Twins& twins) {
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

  /// Each vertex in use that has come to lie on an earlier one, with that one.
  Twins find_twins() const {
    std::vector<bool> in_use(points_.size());
    for (const Facet& facet : partition_.facets) {
      for (const Index vertex : facet.corners) in_use[vertex] = true;
    }
    Twins twins;
    exact::PointSet known(points_.size());
    const auto point_at = [&](Index vertex) { return exact::Point{points_[vertex]}; };
    for (Index vertex = 0; vertex < points_.size(); ++vertex) {
      if (!in_use[vertex]) continue;
      const Index first = known.find_or_add(point_at(vertex), vertex, point_at);
      if (first != vertex) twins.emplace_back(vertex, first);
    }
    return twins;
  }

 private:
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

  /// The smallest length that counts at a vertex.
  double smallest_length(Index vertex) const {
    const double size = magnitude(points_[vertex]);
    return std::max(noise * std::max(size, sizes_[vertex]), std::min(reach_, resolution_ * size));
  }

  bool is_thin(const Measure& triangle) const {
    return triangle.height <= smallest_length(triangle.corners[2]);
  }

  bool is_thin(const FacetEditor& editor, Index facet) const {
    return !editor.is_gone(facet) && is_thin(measure(partition_.facets[facet].corners));
  }

  bool merge_short_edge(FacetEditor& editor, Index facet) const {
    const Measure triangle = measure(partition_.facets[facet].corners);
    const auto [a, b, c] = triangle.corners;
    const Index near = distance(a, c) < distance(b, c) ? a : b;
    if (distance(near, c) > 2 * std::min(smallest_length(near), smallest_length(c))) return false;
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
  /// Of the smallest part at each vertex.
  std::vector<double> sizes_;
  /// Two steps of the precision, as a share of a coordinate.
  double resolution_;
  double reach_;
};

}  // namespace

Vec3 rounded(const Vec3& point, Precision precision) {
  Vec3 result = point;
  for (int axis = 0; axis < 3; ++axis) {
    if (precision == Precision::float32) {
      // Without volatile, GCC 12 vectorises the trip through float and then drops it.
      const volatile auto narrow = static_cast<float>(point[axis]);
      result[axis] = narrow;
    }
    // This turns -0 into 0, which programs that compare bytes would take for another place.
    result[axis] += 0.0;
  }
  return result;
}

void round_partition(Partition& partition, std::span<const double> part_sizes, Precision precision,
                     double reach) {
  Rounder rounder(partition, part_sizes, precision, reach);
  rounder.run(rounder.find_twins());
}

Mesh rounded(const Mesh& mesh, double size, Precision precision, double reach, Touches touches) {
  Partition partition{mesh.vertices, {}};
  partition.facets.reserve(mesh.triangles.size());
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
    partition.facets.push_back({mesh.triangles[i], no_index, 0, mesh.finish(i)});
  Rounder rounder(partition, std::array{size}, precision, reach);
  rounder.run(touches == Touches::joined ? rounder.find_twins() : Twins{});
  return std::move(meshes_of(partition, 1).front());
}

}  // namespace deckmesh
