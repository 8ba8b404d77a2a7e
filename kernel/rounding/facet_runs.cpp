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
    if (std::ranges::count(marks.subspan(first, end - first), 0) == 0) return;
    // Most runs meet so few calls that no facet need search the tree.
    std::array<Index, 16> near{};
    std::size_t count = 0;
    tree.for_each_meeting(around, [&](Index call) { near[count++ % near.size()] = call; });
    for (Index i = first; count > 0 && i < end; ++i) {
      if (marks[i] != 0) continue;
      const auto [a, b, c] = partition_.facets[i].corners;
      const std::array at{partition_.vertices[a], partition_.vertices[b], partition_.vertices[c]};
      const Bounds box = box_of(partition_, partition_.facets[i]);
      const auto meets = [&](Index number) {
        const CloseCall& call = calls[number];
        return call.box.meets(box) && call.slabs[0].meets(at) && call.slabs[1].meets(at);
      };
      const bool is_met = count <= near.size()
                              ? std::ranges::any_of(std::span(near).first(count), meets)
                              : tree.any_meeting(box, meets);
      marks[i] = is_met ? 1 : 0;
    }
  });
}

}  // namespace deckmesh
