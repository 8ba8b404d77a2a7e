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

  void run(std::span<const Index> slim) {
    std::deque<Index> pending;
    std::ranges::copy_if(slim, std::back_inserter(pending), [&](Index i) { return is_thin(i); });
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

std::vector<Index> find_slim_facets(Partition& partition, const Grid& grid, FacetEditor& editor) {
  const std::vector<Facet>& facets = partition.facets;
  std::vector<Index> slim = indices_where(
      facets.size(), [&](Index facet) { return !grid.is_plainly_fat(facets[facet].corners); });
  std::vector<CloseCall> calls = std::exchange(partition.close_calls, {});
  if (partition.is_crowded.empty()) return slim;
  for (const Index facet : slim) {
    calls.push_back(CloseCall::around(grid.corners(facets[facet].corners),
                                      0x1p-20 * box_of(partition, facets[facet]).magnitude()));
  }
  if (!calls.empty()) editor.runs().mark_meeting(calls, partition.is_crowded);
  return slim;
}

void join_twins(Partition& partition, Grid& grid, FacetEditor& editor) {
  const std::vector<char>& is_crowded = partition.is_crowded;
  std::vector<char> may_have_twin(partition.vertices.size(), is_crowded.empty() ? 1 : 0);
  for (const Index facet : indices_of(is_crowded)) {
    for (const Index vertex : partition.facets[facet].corners) may_have_twin[vertex] = 1;
  }
  const std::vector<Index> vertices = indices_of(may_have_twin);
  const std::vector<Index> firsts = exact::first_of_equals(
      vertices.size(), [&](Index i) { return exact::Point{grid[vertices[i]]}; });
  for (Index i = 0; i < firsts.size(); ++i) {
    if (firsts[i] != i && grid.allow_move(vertices[i], vertices[firsts[i]]))
      editor.merge(vertices[i], vertices[firsts[i]]);
  }
}

void remove_slivers(Partition& partition, Grid& grid, FacetEditor& editor,
                    std::span<const Index> slim) {
  SliverRemover(partition, grid, editor).run(slim);
}

}  // namespace deckmesh
