#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace deckmesh {

/// Union-find. A set is named by its lowest member, so no result depends on the order of joining.
class DisjointSets {
 public:
  using Member = std::uint32_t;

  explicit DisjointSets(std::size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), Member{0});
  }

  Member find(Member member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }

  void join(Member a, Member b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<Member> parents_;
};

}  // namespace deckmesh
