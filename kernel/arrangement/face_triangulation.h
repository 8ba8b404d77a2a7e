#pragma once

#include <memory_resource>
#include <span>

#include "kernel/exact/predicates.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// A point of one face.
struct Site {
  exact::Point point;
  /// Some edges and cuts that it lies on. Three sites on one of them are in line without
  /// arithmetic, and that is just the case which floating point cannot decide.
  std::array<Index, 4> lines{no_index, no_index, no_index, no_index};

  // These take no branch, which would often be mispredicted.
  bool is_on(Index line) const { return count_of(line) != 0; }
  void put_on(Index line) {
    Index& last = lines[std::min<std::size_t>(3, 4 - count_of(no_index))];
    last = last == no_index && !is_on(line) ? line : last;
  }
  std::size_t count_of(Index line) const {
    std::size_t count = 0;
    for (const Index known : lines) count += known == line ? 1 : 0;
    return count;
  }
};

/// A constrained Delaunay triangulation of a strictly convex polygon and of sites in it, as seen
/// along a world axis. It is exactly valid, but an edge is flipped only where that is clearly
/// better.
///
/// Edge 3t + i of triangle t runs from its corner i to the next, anticlockwise from the front.
class FaceTriangulation {
 public:
  /// `corners` are the sites of the polygon.
  FaceTriangulation(std::span<const Site> sites, std::span<const Index> corners, exact::View view,
                    std::pmr::memory_resource& memory);

  /// A site of the closed polygon, to be inserted later.
  Index add(const Site& site);
  const Site& site(Index number) const { return nodes_[number].site; }
  std::size_t site_count() const { return nodes_.size(); }
  /// 1 if they turn anticlockwise, -1 if clockwise, and 0 if they are in line.
  int turn(Index a, Index b, Index c) const;

  /// Returns false if another site is in that very place already.
  bool insert(Index site);
  /// Makes fixed edges of a segment, once all sites are in. It may run through sites, but throws
  /// std::logic_error if it crosses another between them.
  void constrain(Index from, Index to);

  Index edge_count() const { return static_cast<Index>(edges_.size()); }
  Index start(Index edge) const { return edges_[edge].start; }
  Index end(Index edge) const { return start(next(edge)); }
  /// The edge that runs the other way, or `no_index` on the outline.
  Index twin(Index edge) const { return edges_[edge].twin; }
  bool is_fixed(Index edge) const { return edges_[edge].is_fixed; }

 private:
  struct Node {
    double u;
    double v;
    /// Any edge that starts here, or `no_index` until it is inserted.
    Index leaving;
    Site site;
  };
  struct Edge {
    Index start = no_index;
    Index twin = no_index;
    bool is_fixed = false;
  };

  static Index next(Index edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static Index previous(Index edge) { return edge % 3 == 0 ? edge + 2 : edge - 1; }
  /// The corner that faces the edge.
  Index apex(Index edge) const { return start(previous(edge)); }

  int close_turn(Index a, Index b, Index c) const;
  bool is_clearly_in_circle(Index a, Index b, Index c, Index tried) const;

  /// Returns the first edge of a triangle that is yet to be set.
  Index new_triangle();
  void set_triangle(Index first, const std::array<Edge, 3>& edges);
  void split_polygon(std::span<const Index> corners);
  void split_triangle(Index first, Index site);
  void split_edge(Index edge, Index site);
  /// Returns the first edges of the two triangles, each of which now has the new edge last.
  std::array<Index, 2> flip(Index edge);
  /// Flips the pending edges, and then those beyond them or else on all sides.
  void restore_delaunay(bool on_all_sides);

  template <class Test>
  Index find_leaving(Index site, const Test& test) const;
  /// It runs either way.
  Index edge_between(Index a, Index b) const;
  void fix(Index edge);
  /// Of the segment from a to b, which crosses the edge that faces `from`. Returns the next site.
  Index clear_way(Index a, Index b, Index from, Index crossed);

  exact::View view_;
  /// Bounds the error of `turn` in doubles, for any three sites.
  double turn_error_ = 0;
  std::pmr::vector<Node> nodes_;
  std::pmr::vector<Edge> edges_;
  std::pmr::vector<Index> pending_;
  Index last_edge_ = 0;
  /// A walk that always tried the edges in one order could go in circles.
  unsigned dice_ = 1;
};

}  // namespace deckmesh
