#include "kernel/geometry/box_tree.h"

#include <atomic>

namespace deckmesh {

/// Splits the items at the middle of their longest spread, over and over.
class BoxTree::Builder {
 public:
  Builder(std::span<const Extent> extents, std::vector<Node>& nodes)
      : extents_(extents), nodes_(nodes) {}

  Extent run() {
    std::vector<Entry> entries;
    entries.reserve(extents_.size());
    for (Index item = 0; item < extents_.size(); ++item) {
      const auto& [low, high] = extents_[item];
      if (low[0] <= high[0])
        entries.push_back({{low[0] + high[0], low[1] + high[1], low[2] + high[2]}, item});
    }
    if (entries.empty()) return {};
    nodes_.resize(entries.size());
    const Index root = add_subtree(entries);
    nodes_.resize(used_);
    if (entries.size() <= most_for_one_thread) nodes_.shrink_to_fit();
    return hull_of(nodes_[root]);
  }

 private:
  struct Entry {
    /// Twice the middle of its box.
    std::array<float, 3> middle;
    Index item;
  };
  using Entries = std::span<Entry>;

  static constexpr std::size_t most_for_one_thread = 4096;

  static Extent hull_of(const Node& node) {
    Extent hull;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Floats& low = node.low[axis];
      const Floats& high = node.high[axis];
      hull.low[axis] = std::min({low[0], low[1], low[2], low[3]});
      hull.high[axis] = std::max({high[0], high[1], high[2], high[3]});
    }
    return hull;
  }

  /// Returns the size of the first half.
  static std::size_t split(Entries entries) {
    Floats low = std::bit_cast<Floats>(entries[0]);
    Floats high = low;
    for (const Entry& entry : entries) {
      const auto middle = std::bit_cast<Floats>(entry);
      low = middle < low ? middle : low;
      high = middle > high ? middle : high;
    }
    const int axis = dominant_axis({high[0] - low[0], high[1] - low[1], high[2] - low[2]});
    const float limit = (low[axis] + high[axis]) / 2;
    // std::partition would branch, and guess wrong half of the time.
    std::size_t count = 0;
    for (Entry& entry : entries) {
      const bool is_low = entry.middle[axis] < limit;
      std::swap(entry, entries[count]);
      count += is_low ? 1 : 0;
    }
    return count == 0 ? entries.size() / 2 : count;
  }

  static std::array<Entries, width> divide(Entries entries) {
    std::array<Entries, width> shares{entries};
    for (std::size_t count = 1; count < std::min<std::size_t>(width, entries.size()); ++count) {
      Entries& largest = *std::ranges::max_element(shares, {}, &Entries::size);
      const std::size_t half = entries.size() <= width ? largest.size() - 1 : split(largest);
      shares[count] = largest.subspan(half);
      largest = largest.first(half);
    }
    return shares;
  }

  /// `add_child(entries)` gives the place in `nodes` of a node for them.
  template <class AddChild>
  void set_child(Node* nodes, Index at, std::size_t i, Entries share,
                 const AddChild& add_child) const {
    Extent extent;
    Index child = no_index;
    if (share.size() == 1) {
      child = share[0].item | Node::item_flag;
      extent = extents_[share[0].item];
    } else if (!share.empty()) {
      child = add_child(share);
      extent = hull_of(nodes[child]);
    }
    nodes[at].children[i] = child;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      // Threads set different children of one node, so each may write only its own number.
      reinterpret_cast<float*>(&nodes[at].low[axis])[i] = extent.low[axis];
      reinterpret_cast<float*>(&nodes[at].high[axis])[i] = extent.high[axis];
    }
  }

  Index add_node(Entries entries, Node* nodes, Index& count) const {
    const Index at = count++;
    const auto shares = divide(entries);
    for (std::size_t i = 0; i < width; ++i)
      set_child(nodes, at, i, shares[i],
                [&](Entries share) { return add_node(share, nodes, count); });
    return at;
  }

  Index add_subtree(Entries entries) {
    if (entries.size() > most_for_one_thread) {
      const Index at = used_++;
      const auto shares = divide(entries);
      parallel_for(width, [&](std::size_t i) {
        set_child(nodes_.data(), at, i, shares[i],
                  [&](Entries share) { return add_subtree(share); });
      });
      return at;
    }
    std::vector<Node> own(entries.size());
    Index count = 0;
    add_node(entries, own.data(), count);
    const Index first = used_.fetch_add(count);
    for (Index at = 0; at < count; ++at) {
      Node& node = nodes_[first + at] = own[at];
      for (unsigned i = 0; i < width; ++i) node.children[i] += node.is_item(i) ? 0 : first;
    }
    return first;
  }

  std::span<const Extent> extents_;
  std::vector<Node>& nodes_;
  std::atomic<Index> used_ = 0;
};

BoxTree::BoxTree(std::span<const Bounds> boxes)
    : BoxTree(boxes.size(), [&](Index i) { return boxes[i]; }) {}

BoxTree::BoxTree(const Mesh& mesh)
    : BoxTree(mesh.triangles.size(),
              [&](Index i) { return Bounds::of(mesh.corners(mesh.triangles[i])); }) {}

void BoxTree::build(std::span<const Extent> extents) {
  whole_ = Builder(extents, nodes_).run();
}

}  // namespace deckmesh
