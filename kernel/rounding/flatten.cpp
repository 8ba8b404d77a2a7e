#include "kernel/rounding/flatten.h"

#include <map>
#include <set>

#include "kernel/exact/predicates.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/filling.h"

namespace deckmesh {
namespace {

using Edge = std::pair<Index, Index>;
/// For each part, how often it is behind something, less how often it is in front. None is zero.
using Tally = std::map<Index, int>;

void add(Tally& tally, Index part, int count) {
  if ((tally[part] += count) == 0) tally.erase(part);
}

class Flattener {
 public:
  Flattener(Partition& partition, Grid& grid, FacetEditor& editor, Index guide, double thickness)
      : facets_(partition.facets),
        grid_(grid),
        editor_(editor),
        thickness_(thickness),
        finish_(facets_[guide].finish) {
    const auto [a, b, c] = grid.corners(facets_[guide].corners);
    origin_ = a;
    normal_ = normalized(cross(b - a, c - a));
    axis_ = dominant_axis(normal_);
  }

  bool is_level(Index facet) const {
    return std::ranges::all_of(facets_[facet].corners, [&](Index vertex) {
      return std::abs(dot(normal_, grid_[vertex] - origin_)) <= thickness_;
    });
  }

  void run(std::vector<Index> seeds) {
    constexpr int most_passes = 12;
    for (int pass = 0; pass < most_passes; ++pass) {
      const std::set<Index> layer = spread(seeds);
      const std::map<Edge, Tally> outline = outline_of(layer);
      const std::size_t changes = editor_.changes().size();
      if (!untie(outline)) return replace(layer, outline);
      seeds.assign(layer.begin(), layer.end());
      seeds.insert(seeds.end(), editor_.changes().begin() + static_cast<std::ptrdiff_t>(changes),
                   editor_.changes().end());
    }
  }

 private:
  Vec3 seen(Index vertex) const {
    return {grid_[vertex][(axis_ + 1) % 3], grid_[vertex][(axis_ + 2) % 3], 0};
  }

  std::set<Index> spread(std::vector<Index> pending) {
    std::set<Index> layer;
    while (!pending.empty()) {
      const Index facet = pending.back();
      pending.pop_back();
      if (editor_.is_gone(facet) || !is_level(facet) || !layer.insert(facet).second) continue;
      const Triangle at = facets_[facet].corners;
      for (std::size_t i = 0; i < 3; ++i)
        std::ranges::copy(editor_.facets_along(at[i], at[(i + 1) % 3]),
                          std::back_inserter(pending));
    }
    return layer;
  }

  /// The edges, from the lower vertex, where the layer ends or its parts change, with what is on
  /// their left less what is on their right.
  std::map<Edge, Tally> outline_of(const std::set<Index>& layer) const {
    std::map<Edge, Tally> outline;
    for (const Index number : layer) {
      const Facet& facet = facets_[number];
      for (std::size_t i = 0; i < 3; ++i) {
        const int sense = facet.corners[i] < facet.corners[(i + 1) % 3] ? 1 : -1;
        Tally& tally = outline[std::minmax(facet.corners[i], facet.corners[(i + 1) % 3])];
        add(tally, facet.back, sense);
        add(tally, facet.front, -sense);
      }
    }
    std::erase_if(outline, [](const auto& entry) { return entry.second.empty(); });
    return outline;
  }

  /// Joins edges of the outline that meet as seen from above. Returns whether any did.
  bool untie(const std::map<Edge, Tally>& outline) {
    std::vector<Edge> edges;
    std::vector<Bounds> boxes;
    for (const auto& [edge, tally] : outline) {
      edges.push_back(edge);
      boxes.push_back(Bounds::of(std::array{seen(edge.first), seen(edge.second)}));
    }
    bool any = false;
    std::vector<bool> is_done(edges.size());
    std::set<Index> moved;
    const BoxTree tree(boxes);
    tree.for_each_pair(tree, [&](Index i, Index j) {
      if (i >= j || !meet(edges[i], edges[j])) return;
      any = true;
      const std::array ends{edges[i].first, edges[i].second, edges[j].first, edges[j].second};
      if (is_done[i] || is_done[j] ||
          std::ranges::any_of(ends, [&](Index end) { return moved.contains(end); }))
        return;
      is_done[i] = is_done[j] = true;
      join(ends, moved);
    });
    return any;
  }

  int turn(Index a, Index b, Index c) const {
    return exact::orientation({grid_[a]}, {grid_[b]}, {grid_[c]}, axis_);
  }

  bool meet(const Edge& p, const Edge& q) const {
    const auto touches = [&](const Edge& edge, Index vertex) {
      return vertex != edge.first && vertex != edge.second &&
             Bounds::of(std::array{seen(edge.first), seen(edge.second)})
                 .meets({seen(vertex), seen(vertex)}) &&
             turn(edge.first, edge.second, vertex) == 0;
    };
    const auto parts = [&](const Edge& edge, const Edge& other) {
      return turn(edge.first, edge.second, other.first) *
                 turn(edge.first, edge.second, other.second) <
             0;
    };
    return touches(p, q.first) || touches(p, q.second) || touches(q, p.first) ||
           touches(q, p.second) || (parts(p, q) && parts(q, p));
  }

  /// `ends` are those of the first edge, and then of the second.
  void join(const std::array<Index, 4>& ends, std::set<Index>& moved) {
    std::pair<double, std::size_t> nearest{Bounds::infinity, 0};
    for (std::size_t i = 0; i < 4; ++i) {
      const Index a = ends[i < 2 ? 2 : 0];
      const Index b = ends[i < 2 ? 3 : 1];
      if (ends[i] != a && ends[i] != b)
        nearest = std::min(
            nearest,
            {length(nearest_on_segment(seen(ends[i]), seen(a), seen(b)) - seen(ends[i])), i});
    }
    const Index vertex = ends[nearest.second];
    const Index a = ends[nearest.second < 2 ? 2 : 0];
    const Index b = ends[nearest.second < 2 ? 3 : 1];
    if (nearest.first > thickness_ / 2) {
      const auto [p, q, r, s] = ends;
      const double share = cross(seen(r) - seen(p), seen(s) - seen(r)).z /
                           cross(seen(q) - seen(p), seen(s) - seen(r)).z;
      const Index crossing =
          grid_.add(grid_[p] + std::clamp(share, 0.0, 1.0) * (grid_[q] - grid_[p]), p);
      editor_.split(p, q, crossing);
      editor_.split(r, s, crossing);
      return;
    }
    const Index end = length(seen(a) - seen(vertex)) < length(seen(b) - seen(vertex)) ? a : b;
    if (length(seen(end) - seen(vertex)) > thickness_) return editor_.split(a, b, vertex);
    const auto [target, lost] = std::minmax({end, vertex});
    if (!grid_.allow_move(lost, target)) return;
    editor_.merge(lost, target);
    moved.insert(lost);
  }

  void replace(const std::set<Index>& layer, const std::map<Edge, Tally>& outline) {
    std::vector<Index> vertices;
    for (const auto& [edge, tally] : outline)
      vertices.insert(vertices.end(), {edge.first, edge.second});
    std::ranges::sort(vertices);
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    const auto place = [&](Index vertex) {
      return static_cast<Index>(std::ranges::lower_bound(vertices, vertex) - vertices.begin());
    };
    std::vector<Vec3> points(vertices.size());
    std::ranges::transform(vertices, points.begin(), [&](Index vertex) { return seen(vertex); });
    std::vector<Edge> edges;
    edges.reserve(outline.size());
    for (const auto& [edge, tally] : outline)
      edges.emplace_back(place(edge.first), place(edge.second));
    std::vector<Triangle> triangles = triangulate(points, edges);
    for (Triangle& triangle : triangles) {
      for (Index& corner : triangle) corner = vertices[corner];
    }

    for (const Index facet : layer) editor_.remove(facet);
    const std::vector<Tally> tallies = tallies_of(triangles, outline);
    for (std::size_t i = 0; i < triangles.size(); ++i) {
      std::array<std::vector<Index>, 2> sides;
      for (const auto& [part, count] : tallies[i])
        sides[count > 0 ? 1 : 0].insert(sides[count > 0 ? 1 : 0].end(), std::abs(count), part);
      for (std::size_t k = 0; k < sides[0].size(); ++k)
        editor_.add({triangles[i], sides[0][k], sides[1][k], Finish::of(finish_.surface)});
    }
  }

  /// From outside the hull inward, across one edge after another.
  static std::vector<Tally> tallies_of(const std::vector<Triangle>& triangles,
                                       const std::map<Edge, Tally>& outline) {
    std::map<Edge, std::size_t> left_of;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
      for (std::size_t k = 0; k < 3; ++k) left_of[{triangles[i][k], triangles[i][(k + 1) % 3]}] = i;
    }
    std::vector<Tally> tallies(triangles.size());
    std::vector<bool> is_known(triangles.size());
    // Each with the tally on its right.
    std::vector<std::pair<Edge, Tally>> pending;
    for (const auto& [edge, triangle] : left_of) {
      if (!left_of.contains({edge.second, edge.first})) pending.emplace_back(edge, Tally{});
    }
    while (!pending.empty()) {
      auto [edge, tally] = std::move(pending.back());
      pending.pop_back();
      const auto left = left_of.find(edge);
      if (left == left_of.end() || is_known[left->second]) continue;
      is_known[left->second] = true;
      if (const auto step = outline.find(std::minmax(edge.first, edge.second));
          step != outline.end()) {
        for (const auto& [part, count] : step->second)
          add(tally, part, edge.first < edge.second ? count : -count);
      }
      const Triangle& at = triangles[left->second];
      for (std::size_t k = 0; k < 3; ++k) pending.emplace_back(Edge{at[(k + 1) % 3], at[k]}, tally);
      tallies[left->second] = std::move(tally);
    }
    return tallies;
  }

  std::vector<Facet>& facets_;
  Grid& grid_;
  FacetEditor& editor_;
  double thickness_;
  Finish finish_;
  Vec3 origin_;
  Vec3 normal_;
  int axis_ = 0;
};

}  // namespace

bool flatten(Partition& partition, Grid& grid, FacetEditor& editor, Index first, Index second,
             double thickness) {
  const auto height = [&](Index facet) {
    return least_height(grid.corners(partition.facets[facet].corners));
  };
  const Index guide = height(first) > height(second) ? first : second;
  // A sliver tells nothing of a plane.
  if (height(guide) <= 2 * thickness) return false;
  Flattener flattener(partition, grid, editor, guide, thickness);
  if (!flattener.is_level(first) || !flattener.is_level(second)) return false;
  const std::size_t changes = editor.changes().size();
  flattener.run({first, second});
  return editor.changes().size() > changes;
}

}  // namespace deckmesh
