#pragma once

#include <map>

#include "formats/readers/meshes/contents.h"

namespace deckmesh::meshes {

/// Counts what a tree of nodes would place, before any of it takes memory. A node that is reached
/// again is not walked again.
template <class Node>
class PlacementCount {
 public:
  /// `walk` adds the node's own placements, and calls this for each node within it.
  template <class Walk>
  void add(const Node& node, const Walk& walk) {
    const auto [entry, is_new] = counts_.try_emplace(node, 0);
    // The reader itself refuses a tree that is too deep.
    if (!is_new || depth_ > deepest_node) return add(entry->second);
    const std::size_t before = total_;
    ++depth_;
    walk();
    --depth_;
    entry->second = total_ - before;
  }

  /// Throws InputError past the limit.
  void add(std::size_t count) {
    constexpr std::size_t most = 5'000'000;
    if (count > most - total_)
      refuse("it places its meshes more often than the limit of 5 million");
    total_ += count;
  }

 private:
  std::map<Node, std::size_t> counts_;
  std::size_t total_ = 0;
  int depth_ = 0;
};

}  // namespace deckmesh::meshes
