#pragma once

#include "kernel/geometry/box_tree.h"
#include "kernel/meshes/partition.h"

namespace deckmesh {

inline Bounds box_of(const Partition& partition, const Facet& facet) {
  const auto [a, b, c] = facet.corners;
  Bounds box{partition.vertices[a], partition.vertices[a]};
  box.include(partition.vertices[b]);
  box.include(partition.vertices[c]);
  return box;
}

/// Boxes around short runs of all facets. Those that follow each other mostly lie together, so one
/// look at a box can spare a look at each.
class FacetRuns {
 public:
  static constexpr Index length = 32;

  explicit FacetRuns(const Partition& partition) : partition_(partition) { refresh({}); }

  /// Takes in these changes, and the facets that were added.
  void refresh(std::span<const Index> changed);

  const std::vector<BoxTree::Extent>& boxes() const { return boxes_; }
  /// Calls `visit(first, end, box)` for each run, on any thread.
  template <class Visit>
  void for_each(const Visit& visit) const {
    parallel_for_ranges(boxes_.size(), 16, [&](std::size_t first, std::size_t end) {
      for (std::size_t run = first; run < end; ++run) {
        stop_if_asked();
        visit(static_cast<Index>(length * run), end_of(run), boxes_[run].bounds());
      }
    });
  }
  Index end_of(std::size_t run) const {
    return static_cast<Index>(std::min(facet_count_, length * (run + 1)));
  }

  /// Marks the facets that may meet any of these places.
  void mark_meeting(std::span<const CloseCall> calls, std::span<char> marks) const;

 private:
  const Partition& partition_;
  std::size_t facet_count_ = 0;
  std::vector<BoxTree::Extent> boxes_;
};

}  // namespace deckmesh
