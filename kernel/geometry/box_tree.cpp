#include "kernel/geometry/box_tree.h"

#include <atomic>

namespace deckmesh {

/// Splits the items at the middle of their longest spread, over and over. Many items are first put
/// in the order of a grid's halves, quarters and so on, which does the upper splits all at once.
class BoxTree::Builder {
 public:
  Builder(std::span<const Extent> extents, std::vector<Node>& nodes)
      : extents_(extents), nodes_(nodes) {}

  Extent run() {
    std::vector<Entry>& entries = entries_;
    entries.reserve(extents_.size());
    for (Index item = 0; item < extents_.size(); ++item) {
      const auto& [low, high] = extents_[item];
      if (low[0] <= high[0])
        entries.push_back({{low[0] + high[0], low[1] + high[1], low[2] + high[2]}, item});
    }
    if (entries.empty()) return {};
    if (entries.size() >= fewest_to_sort) sort_by_cells();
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
  static constexpr std::size_t fewest_to_sort = 400;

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

  static std::array<Floats, 2> spread_of(Entries entries) {
    Floats low = std::bit_cast<Floats>(entries[0]);
    Floats high = low;
    for (const Entry& entry : entries) {
      const auto middle = std::bit_cast<Floats>(entry);
      low = middle < low ? middle : low;
      high = middle > high ? middle : high;
    }
    return {low, high};
  }

  /// By Morton's code, with six bits for each axis.
  void sort_by_cells() {
    const auto [low, high] = spread_of(entries_);
    const float scale = 63.9F / std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]});
    if (!std::isfinite(scale)) return;
    static constexpr std::array spaced = [] {
      std::array<std::uint32_t, 64> table{};
      for (std::uint32_t i = 1; i < table.size(); ++i) table[i] = table[i / 2] << 3U | i % 2;
      return table;
    }();
    constexpr unsigned digit = 9;
    std::array<std::array<Index, 1U << digit>, 2> places{};
    cells_.resize(entries_.size());
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      for (int axis = 0; axis < 3; ++axis)
        cells_[i] |= spaced[static_cast<int>((entries_[i].middle[axis] - low[axis]) * scale)]
                     << axis;
      ++places[0][cells_[i] % (1U << digit)];
      ++places[1][cells_[i] >> digit];
    }
    std::vector<Entry> entries(entries_.size());
    std::vector<std::uint32_t> cells(cells_.size());
    for (unsigned pass = 0; pass < 2; ++pass) {
      std::exclusive_scan(places[pass].begin(), places[pass].end(), places[pass].begin(), Index{0});
      for (std::size_t i = 0; i < entries.size(); ++i) {
        const Index place = places[pass][(cells_[i] >> (digit * pass)) % (1U << digit)]++;
        entries[place] = entries_[i];
        cells[place] = cells_[i];
      }
      entries_.swap(entries);
      cells_.swap(cells);
    }
  }

  /// Returns the size of the first half.
  std::size_t split(Entries entries) const {
    // Splitting by the spread upsets the order, but only within one cell or among a few.
    constexpr std::size_t few = 12;
    if (!cells_.empty() && entries.size() > few) {
      const auto cells =
          std::span(cells_).subspan(entries.data() - entries_.data(), entries.size());
      if (const std::uint32_t bit = std::bit_floor(cells.front() ^ cells.back()); bit != 0)
        return std::ranges::lower_bound(cells, cells.back() & ~(bit - 1)) - cells.begin();
    }
    const auto [low, high] = spread_of(entries);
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

  std::array<Entries, width> divide(Entries entries) const {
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
  std::vector<Entry> entries_;
  /// By entry, in rising order, or empty.
  std::vector<std::uint32_t> cells_;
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
