#include <deque>

#include "kernel/exact/point_set.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/edges.h"
#include "kernel/rounding/repairs.h"

namespace deckmesh {
namespace {

class SliverRemover {
 public:
  SliverRemover(Partition& partition, Grid& grid, FacetEditor& editor)
      : facets_(partition.facets), grid_(grid), editor_(editor) {}

  void run() {
    const std::vector<Index> thin =
        indices_where(facets_.size(), [&](Index facet) { return is_thin(facet); });
    std::deque<Index> pending(thin.begin(), thin.end());
    // Short edges go first: they are the usual cause of flat facets, and merging always ends.
    std::deque<Index> flat;
    std::size_t seen = editor_.changes().size();
    for (std::size_t splits_left = 100 * pending.size();;) {
      for (; seen < editor_.changes().size(); ++seen) pending.push_back(editor_.changes()[seen]);
      if (!pending.empty()) {
        const Index facet = pending.front();
        pending.pop_front();
        if (is_thin(facet) && !merge_short_edge(facet)) flat.push_back(facet);
      } else if (!flat.empty() && splits_left-- > 0) {
        const Index facet = flat.front();
        flat.pop_front();
        if (is_thin(facet)) split_long_edge(facet, flat);
      } else {
        return;
      }
    }
  }

 private:
  /// With the longest edge from the first corner to the second.
  Triangle based(Index facet) const {
    const Triangle& at = facets_[facet].corners;
    const int top = widest_corner(grid_.corners(at));
    return {at[(top + 1) % 3], at[(top + 2) % 3], at[top]};
  }

  double height(const Triangle& triangle) const { return least_height(grid_.corners(triangle)); }

  bool is_thin(Index facet) const {
    if (editor_.is_gone(facet) || grid_.is_plainly_fat(facets_[facet].corners)) return false;
    const auto [a, b, c] = based(facet);
    const Vec3 normal = cross(grid_[a] - grid_[c], grid_[b] - grid_[c]);
    const Vec3 base = grid_[b] - grid_[a];
    const double least = grid_.smallest_length(c);
    return dot(normal, normal) <= least * least * dot(base, base);
  }

  bool merge_short_edge(Index facet) {
    const auto [a, b, c] = based(facet);
    const Index near = grid_.distance(a, c) < grid_.distance(b, c) ? a : b;
    const auto [target, vertex] = std::minmax({near, c});
    if (grid_.distance(near, c) >
            2 * std::min(grid_.smallest_length(near), grid_.smallest_length(c)) ||
        !grid_.allow_move(vertex, target))
      return false;
    editor_.merge(vertex, target);
    return true;
  }

  /// Makes the third corner of a flat facet a corner of the facets across its longest edge.
  void split_long_edge(Index facet, std::deque<Index>& flat) {
    const auto [a, b, c] = based(facet);
    for (const Index other : editor_.facets_along(a, b)) {
      const Triangle neighbour = based(other);
      if (is_thin(other)) {
        // Taking the longest edge of a run of flat facets first makes each step a gain.
        if (grid_.distance(neighbour[0], neighbour[1]) <= grid_.distance(a, b)) continue;
        flat.push_back(facet);
        return;
      }
      const Index d = third_corner(neighbour, a, b);
      if (std::min(height({a, c, d}), height({c, b, d})) <= height({a, b, c})) return;
    }
    editor_.split(a, b, c);
  }

  std::vector<Facet>& facets_;
  Grid& grid_;
  FacetEditor& editor_;
};

}  // namespace

void join_twins(Partition& partition, Grid& grid, FacetEditor& editor) {
  const std::vector<Index> firsts = exact::first_of_equals(
      partition.vertices.size(), [&](Index vertex) { return exact::Point{grid[vertex]}; });
  for (Index vertex = 0; vertex < firsts.size(); ++vertex) {
    if (firsts[vertex] != vertex && grid.allow_move(vertex, firsts[vertex]))
      editor.merge(vertex, firsts[vertex]);
  }
}

void remove_slivers(Partition& partition, Grid& grid, FacetEditor& editor) {
  SliverRemover(partition, grid, editor).run();
}

}  // namespace deckmesh
