#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// Finds the boxes that meet a box, or the boxes of another tree. Boxes are rounded outward to
/// single precision, so a near miss may be reported too; a hit is never lost.
class BoxTree {
 public:
  BoxTree() = default;
  /// Items are named by their position in `boxes`. Empty boxes are left out.
  explicit BoxTree(std::span<const Bounds> boxes);
  /// The items are the triangles.
  explicit BoxTree(const Mesh& mesh);

  /// Calls `visit(item)` for each box that meets `query`.
  template <class Visit>
  void for_each_meeting(const Bounds& query, const Visit& visit) const {
    if (!nodes_.empty() && !query.empty()) search(0, extent_of(query), visit);
  }

  /// Calls `visit(item, other_item)` for each box here that meets a box of `other`.
  template <class Visit>
  void for_each_pair(const BoxTree& other, const Visit& visit) const {
    if (!nodes_.empty() && !other.nodes_.empty()) search_pairs(0, other, 0, visit);
  }

  /// Calls `visit(item)`, nearer boxes first, for each box within `reach` of the point. `visit` may
  /// lower `reach` as it finds things.
  template <class Visit>
  void for_each_within(const Vec3& point, const double& reach, const Visit& visit) const {
    if (!nodes_.empty()) search_near(0, point, reach, visit);
  }

 private:
  struct Extent {
    std::array<float, 3> low;
    std::array<float, 3> high;

    bool meets(const Extent& other) const {
      return low[0] <= other.high[0] && other.low[0] <= high[0] && low[1] <= other.high[1] &&
             other.low[1] <= high[1] && low[2] <= other.high[2] && other.low[2] <= high[2];
    }
    double distance(const Vec3& p) const {
      const auto gap = [&](int axis) {
        return std::max({low[axis] - p[axis], p[axis] - high[axis], 0.0});
      };
      return length({gap(0), gap(1), gap(2)});
    }
    float girth() const { return (high[0] - low[0]) + (high[1] - low[1]) + (high[2] - low[2]); }
  };

  /// The first child of an inner node follows it directly.
  struct Node {
    Extent extent;
    Index second_child;
    Index item;

    bool is_leaf() const { return item != no_index; }
  };

  static Extent extent_of(const Bounds& bounds);
  void build(std::span<Node> leaves);

  template <class Visit>
  void search(Index at, const Extent& query, const Visit& visit) const {
    const Node& node = nodes_[at];
    if (!node.extent.meets(query)) return;
    if (node.is_leaf()) {
      visit(node.item);
    } else {
      search(at + 1, query, visit);
      search(node.second_child, query, visit);
    }
  }

  template <class Visit>
  void search_pairs(Index at, const BoxTree& other, Index other_at, const Visit& visit) const {
    const Node& mine = nodes_[at];
    const Node& theirs = other.nodes_[other_at];
    if (!mine.extent.meets(theirs.extent)) return;
    if (mine.is_leaf()) {
      other.search(other_at, mine.extent, [&](Index item) { visit(mine.item, item); });
    } else if (theirs.is_leaf() || mine.extent.girth() > theirs.extent.girth()) {
      search_pairs(at + 1, other, other_at, visit);
      search_pairs(mine.second_child, other, other_at, visit);
    } else {
      search_pairs(at, other, other_at + 1, visit);
      search_pairs(at, other, theirs.second_child, visit);
    }
  }

  template <class Visit>
  void search_near(Index at, const Vec3& point, const double& reach, const Visit& visit) const {
    const Node& node = nodes_[at];
    if (node.is_leaf()) return visit(node.item);
    const auto [nearer, further] = std::minmax(
        {std::pair{nodes_[at + 1].extent.distance(point), at + 1},
         std::pair{nodes_[node.second_child].extent.distance(point), node.second_child}});
    if (nearer.first <= reach) search_near(nearer.second, point, reach, visit);
    if (further.first <= reach) search_near(further.second, point, reach, visit);
  }

  std::vector<Node> nodes_;
};

}  // namespace deckmesh
