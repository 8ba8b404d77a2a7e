#include "kernel/rounding/facet_runs.h"

namespace deckmesh {

void FacetRuns::refresh(std::span<const Index> changed) {
  const std::size_t whole_runs = facet_count_ / length;
  facet_count_ = partition_.facets.size();
  boxes_.resize((facet_count_ + length - 1) / length);
  std::vector<char> is_stale(whole_runs);
  is_stale.resize(boxes_.size(), 1);
  for (const Index facet : changed) is_stale[facet / length] = 1;
  parallel_for_ranges(boxes_.size(), 16, [&](std::size_t first, std::size_t end) {
    for (std::size_t run = first; run < end; ++run) {
      if (is_stale[run] == 0) continue;
      Bounds box;
      for (std::size_t i = length * run; i < end_of(run); ++i)
        box.include(box_of(partition_, partition_.facets[i]));
      boxes_[run] = BoxTree::Extent(box);
    }
  });
}

void FacetRuns::mark_meeting(std::span<const CloseCall> calls, std::span<char> marks) const {
  const BoxTree tree(calls.size(), [&](Index i) { return calls[i].box; });
  for_each([&](Index first, Index end, const Bounds& around) {
    if (std::ranges::count(marks.subspan(first, end - first), 0) == 0 || !tree.any_meeting(around))
      return;
    for (Index i = first; i < end; ++i) {
      if (marks[i] != 0) continue;
      const auto [a, b, c] = partition_.facets[i].corners;
      const std::array at{partition_.vertices[a], partition_.vertices[b], partition_.vertices[c]};
      tree.for_each_meeting(box_of(partition_, partition_.facets[i]), [&](Index call) {
        if (marks[i] == 0 && calls[call].slabs[0].meets(at) && calls[call].slabs[1].meets(at))
          marks[i] = 1;
      });
    }
  });
}

}  // namespace deckmesh
