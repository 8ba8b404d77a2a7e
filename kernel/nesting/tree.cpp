#include "kernel/nesting/tree.h"

#include "kernel/geometry/box_tree.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// An earlier region that a later one overlaps.
struct Beneath {
  Index region;
  bool holds;
};

/// For each region, latest first.
std::vector<std::vector<Beneath>> find_beneath(const Judge& judge) {
  std::vector<Bounds> boxes(judge.region_count());
  for (Index region = 0; region < boxes.size(); ++region) boxes[region] = judge.box(region);
  const BoxTree tree(boxes);
  std::vector<std::vector<Beneath>> result(boxes.size());
  parallel_for(boxes.size(), [&](std::size_t i) {
    const auto later = static_cast<Index>(i);
    tree.for_each_meeting(boxes[later], [&](Index earlier) {
      if (earlier < later && judge.overlap(earlier, later))
        result[later].push_back({earlier, judge.holds(earlier, later)});
    });
    std::ranges::sort(result[later], std::greater(), &Beneath::region);
  });
  return result;
}

}  // namespace

std::vector<NestedRegion> tree_of(const Judge& judge) {
  const std::vector<std::vector<Beneath>> beneath = find_beneath(judge);
  std::vector<NestedRegion> tree(beneath.size());
  const auto descends = [&](Index region, Index ancestor) {
    while (region != no_index && region > ancestor) region = tree[region].mother;
    return region == ancestor;
  };
  for (Index region = 0; region < tree.size(); ++region) {
    const std::vector<Beneath>& others = beneath[region];
    // What came in between must be in the mother too, or else the mother has lost that space.
    for (auto candidate = others.begin();
         candidate != others.end() && tree[region].mother == no_index; ++candidate) {
      if (candidate->holds && std::all_of(others.begin(), candidate, [&](const Beneath& other) {
            return descends(other.region, candidate->region);
          }))
        tree[region].mother = candidate->region;
    }
    for (const Beneath& other : others) {
      Index cutter = region;
      while (tree[cutter].mother != no_index && tree[cutter].mother > other.region)
        cutter = tree[cutter].mother;
      if (tree[cutter].mother != other.region) tree[other.region].cut_by.push_back(cutter);
    }
  }
  for (NestedRegion& region : tree) {
    std::ranges::sort(region.cut_by);
    region.cut_by.erase(std::unique(region.cut_by.begin(), region.cut_by.end()),
                        region.cut_by.end());
  }
  return tree;
}

}  // namespace deckmesh
