#pragma once

#include "kernel/support/disjoint_sets.h"

namespace deckmesh {

/// The members below `count` of each set, with both in rising order.
inline std::vector<std::vector<DisjointSets::Member>> groups_in(DisjointSets& sets,
                                                                std::size_t count) {
  std::vector<std::vector<DisjointSets::Member>> groups(count);
  for (DisjointSets::Member i = 0; i < count; ++i) groups[sets.find(i)].push_back(i);
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

}  // namespace deckmesh
