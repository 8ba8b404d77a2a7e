#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "kernel/mesh.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

/// Finds the boxes that meet a box, or each other. Boxes are rounded outward to single precision,
/// so a near miss may be reported too; a hit is never lost. The order of the answers does not
/// depend on threads.
class BoxTree {
 public:
  /// A box that is rounded outward. It is finite, or else empty as it starts out.
  struct Extent {
    static constexpr float endless = std::numeric_limits<float>::infinity();

    std::array<float, 3> low{endless, endless, endless};
    std::array<float, 3> high{-endless, -endless, -endless};

    Extent() = default;
    explicit Extent(const Bounds& bounds) {
      if (bounds.empty()) return;
      low = {-round_up(-bounds.low.x), -round_up(-bounds.low.y), -round_up(-bounds.low.z)};
      high = {round_up(bounds.high.x), round_up(bounds.high.y), round_up(bounds.high.z)};
    }

    static float round_up(double value) {
      constexpr double largest = std::numeric_limits<float>::max() / 8;
      return static_cast<float>(
          std::max(-largest, std::min(largest, value + std::abs(value) * 0x1p-23 +
                                                   std::numeric_limits<float>::min())));
    }
    Bounds bounds() const { return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}; }
    bool meets(const Extent& other) const {
      int count = 0;
      for (std::size_t axis = 0; axis < 3; ++axis)
        count += static_cast<int>(low[axis] <= other.high[axis]) +
                 static_cast<int>(high[axis] >= other.low[axis]);
      return count == 6;
    }
    double distance(const Vec3& p) const {
      const auto gap = [&](int axis) {
        return std::max({low[axis] - p[axis], p[axis] - high[axis], 0.0});
      };
      return length({gap(0), gap(1), gap(2)});
    }
    double distance(const Extent& other, const Vec3& shift) const {
      const auto gap = [&](int axis) {
        return std::max({low[axis] - (other.high[axis] + shift[axis]),
                         (other.low[axis] + shift[axis]) - high[axis], 0.0});
      };
      return length({gap(0), gap(1), gap(2)});
    }
    float girth() const { return (high[0] - low[0]) + (high[1] - low[1]) + (high[2] - low[2]); }
  };

  /// The points whose height along `normal` is within `reach` of `middle`.
  struct Layer {
    std::array<float, 3> normal{};
    float middle = 0;
    float reach = 0;
  };

  BoxTree() = default;
  /// Item i has the box `box_of(i)`, which any thread may ask for. Empty boxes are left out.
  template <class BoxOf>
  BoxTree(std::size_t count, const BoxOf& box_of) {
    std::vector<Extent> extents(count);
    parallel_for_many(count,
                      [&](std::size_t i) { extents[i] = Extent(box_of(static_cast<Index>(i))); });
    build(extents);
  }
  explicit BoxTree(std::span<const Bounds> boxes);
  /// The items are the triangles.
  explicit BoxTree(const Mesh& mesh);

  /// Calls `visit(item)` for each box that meets `query`.
  template <class Visit>
  void for_each_meeting(const Bounds& query, const Visit& visit) const {
    if (!nodes_.empty()) search(0, Extent(query), visit);
  }

  /// The same, but it stops and returns true when `visit` does.
  template <class Visit>
  bool any_meeting(const Bounds& query, const Visit& visit) const {
    return !nodes_.empty() && any_under(0, Extent(query), visit);
  }

  /// Calls `visit(item, other_item)` for each box here that meets a box of `other`.
  template <class Visit>
  void for_each_pair(const BoxTree& other, const Visit& visit) const {
    if (!nodes_.empty() && !other.nodes_.empty())
      search_pairs(0, whole_, other, 0, other.whole_, visit);
  }

  /// The same for flat items, whose boxes may be far larger than they are. `layer_of(is_other,
  /// item)` gives a layer around one, with room for the rounding of floats. Boxes beside it may be
  /// left out.
  template <class Visit, class LayerOf>
  void for_each_pair(const BoxTree& other, const Visit& visit, const LayerOf& layer_of) const {
    for_each_pair(other, WithLayers<Visit, LayerOf>{visit, layer_of});
  }

  /// Calls `visit(a, b)` once for each two boxes that meet. Unlike the others, it does so on any
  /// thread and in any order.
  template <class Visit>
  void for_each_pair_in_parallel(const Visit& visit) const {
    // Each pair parts ways at just one node.
    parallel_for_many(nodes_.size(), [&](std::size_t at) {
      const Node& node = nodes_[at];
      for (unsigned i = 1; i < width; ++i) {
        for_each_bit(node.meeting(node.extent(i)) & ((1U << i) - 1),
                     [&](unsigned j) { pair_children(node, i, *this, node, j, visit); });
      }
    });
  }

  /// Calls `visit(item)`, nearer boxes first, for each box within `reach` of the point. `visit` may
  /// lower `reach` as it finds things.
  template <class Visit>
  void for_each_within(const Vec3& point, const double& reach, const Visit& visit) const {
    if (!nodes_.empty()) search_near(0, point, reach, visit);
  }

  /// Calls `visit(item, other_item)`, nearer boxes first, for each box here that is within `reach`
  /// of a box of `other` when that is moved by `shift`. `visit` may lower `reach`. Stops and
  /// returns true when `visit` does.
  template <class Visit>
  bool any_pair_within(const BoxTree& other, const Vec3& shift, const double& reach,
                       const Visit& visit) const {
    return !nodes_.empty() && !other.nodes_.empty() &&
           search_near_pairs({this, &other}, {Branch{0, whole_}, Branch{0, other.whole_}}, shift,
                             reach, visit);
  }

 private:
  class Builder;

  /// A node has up to four children, whose boxes are tested all at once.
  static constexpr unsigned width = 4;
  using Floats = float __attribute__((vector_size(width * sizeof(float))));

  struct Node {
    static constexpr Index item_flag = 1U << 31U;

    /// By axis. A vacant place has an empty box.
    std::array<Floats, 3> low;
    std::array<Floats, 3> high;
    /// A node, or an item with `item_flag`.
    std::array<Index, width> children;

    /// It stays unset, so that room for nodes that are never made takes no memory.
    Node() {}

    bool is_item(unsigned i) const { return (children[i] & item_flag) != 0; }
    Index item(unsigned i) const { return children[i] ^ item_flag; }
    Extent extent(unsigned i) const {
      Extent result;
      result.low = {low[0][i], low[1][i], low[2][i]};
      result.high = {high[0][i], high[1][i], high[2][i]};
      return result;
    }
    /// A bit for each child that meets the box.
    unsigned meeting(const Extent& box) const {
      const auto meets = (low[0] <= box.high[0]) & (high[0] >= box.low[0]) &
                         (low[1] <= box.high[1]) & (high[1] >= box.low[1]) &
                         (low[2] <= box.high[2]) & (high[2] >= box.low[2]);
      return bits_of(meets);
    }
    unsigned meeting(const Layer& layer) const {
      Floats least{};
      Floats most{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const Floats a = low[axis] * layer.normal[axis];
        const Floats b = high[axis] * layer.normal[axis];
        least += a < b ? a : b;
        most += a > b ? a : b;
      }
      return bits_of((least <= layer.middle + layer.reach) & (most >= layer.middle - layer.reach));
    }
    template <class Truths>
    static unsigned bits_of(const Truths& truths) {
#ifdef __SSE__
      return __builtin_ia32_movmskps(std::bit_cast<Floats>(truths));
#else
      return (truths[0] & 1) | (truths[1] & 2) | (truths[2] & 4) | (truths[3] & 8);
#endif
    }
  };

  template <class Visit, class LayerOf>
  struct WithLayers : Visit {
    const LayerOf& layer_of;
  };

  void build(std::span<const Extent> extents);

  template <class Visit>
  static void for_each_bit(unsigned bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(static_cast<unsigned>(std::countr_zero(bits)));
  }

  template <class Visit, class... Layers>
  void search(Index at, const Extent& query, const Visit& visit, const Layers&... layers) const {
    const Node& node = nodes_[at];
    for_each_bit((node.meeting(query) & ... & node.meeting(layers)), [&](unsigned i) {
      if (node.is_item(i)) {
        visit(node.item(i));
      } else {
        search(node.children[i], query, visit, layers...);
      }
    });
  }

  template <class Visit>
  bool any_under(Index at, const Extent& query, const Visit& visit) const {
    const Node& node = nodes_[at];
    for (unsigned bits = node.meeting(query); bits != 0; bits &= bits - 1) {
      const auto i = static_cast<unsigned>(std::countr_zero(bits));
      if (node.is_item(i) ? visit(node.item(i)) : any_under(node.children[i], query, visit))
        return true;
    }
    return false;
  }

  template <class Visit>
  void search_pairs(Index at, const Extent& extent, const BoxTree& other, Index other_at,
                    const Extent& other_extent, const Visit& visit) const {
    const Node& mine = nodes_[at];
    const Node& theirs = other.nodes_[other_at];
    if (theirs.meeting(extent) == 0) return;
    for_each_bit(mine.meeting(other_extent), [&](unsigned i) {
      for_each_bit(theirs.meeting(mine.extent(i)),
                   [&](unsigned j) { pair_children(mine, i, other, theirs, j, visit); });
    });
  }

  /// Pairs an item of one tree with all under a child of this one.
  template <bool is_other, class Visit>
  void search_for(const Node& holder, unsigned i, const Node& node, unsigned j,
                  const Visit& visit) const {
    const Index item = holder.item(i);
    const Extent box = holder.extent(i);
    const auto pair = [&](Index found) { visit(is_other ? found : item, is_other ? item : found); };
    if constexpr (requires { visit.layer_of; }) {
      if (box.girth() > node.extent(j).girth())
        return search(node.children[j], box, pair, visit.layer_of(is_other, item));
    }
    search(node.children[j], box, pair);
  }

  template <class Visit>
  void pair_children(const Node& mine, unsigned i, const BoxTree& other, const Node& theirs,
                     unsigned j, const Visit& visit) const {
    if (mine.is_item(i) && theirs.is_item(j)) {
      visit(mine.item(i), theirs.item(j));
    } else if (mine.is_item(i)) {
      other.search_for<false>(mine, i, theirs, j, visit);
    } else if (theirs.is_item(j)) {
      search_for<true>(theirs, j, mine, i, visit);
    } else {
      search_pairs(mine.children[i], mine.extent(i), other, theirs.children[j], theirs.extent(j),
                   visit);
    }
  }

  template <class Visit>
  void search_near(Index at, const Vec3& point, const double& reach, const Visit& visit) const {
    const Node& node = nodes_[at];
    std::array<std::pair<double, unsigned>, width> order;
    for (unsigned i = 0; i < width; ++i) order[i] = {node.extent(i).distance(point), i};
    std::sort(order.begin(), order.end());
    for (const auto& [distance, i] : order) {
      if (distance > reach || node.children[i] == no_index) return;
      if (node.is_item(i)) {
        visit(node.item(i));
      } else {
        search_near(node.children[i], point, reach, visit);
      }
    }
  }

  /// A child of a node, or the root.
  struct Branch {
    Index child = 0;
    Extent extent;

    bool is_item() const { return (child & Node::item_flag) != 0; }
  };

  template <class Visit>
  static bool search_near_pairs(const std::array<const BoxTree*, 2>& trees,
                                std::array<Branch, 2> at, const Vec3& shift, const double& reach,
                                const Visit& visit) {
    if (at[0].is_item() && at[1].is_item())
      return visit(at[0].child ^ Node::item_flag, at[1].child ^ Node::item_flag);
    const bool opens_second =
        at[0].is_item() || (!at[1].is_item() && at[1].extent.girth() > at[0].extent.girth());
    Branch& opened = at[opens_second ? 1 : 0];
    const Node& node = trees[opens_second ? 1 : 0]->nodes_[opened.child];
    std::array<std::pair<double, unsigned>, width> order;
    for (unsigned i = 0; i < width; ++i) {
      opened.extent = node.extent(i);
      order[i] = {at[0].extent.distance(at[1].extent, shift), i};
    }
    std::sort(order.begin(), order.end());
    for (const auto& [distance, i] : order) {
      if (distance > reach || node.children[i] == no_index) return false;
      opened = {node.children[i], node.extent(i)};
      if (search_near_pairs(trees, at, shift, reach, visit)) return true;
    }
    return false;
  }

  /// The root comes first.
  std::vector<Node> nodes_;
  Extent whole_;
};

}  // namespace deckmesh
