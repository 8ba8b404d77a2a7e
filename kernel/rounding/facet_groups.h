#pragma once

#include "kernel/rounding/facet_runs.h"

namespace deckmesh {

/// Finds some facets of a partition by their boxes, as they were when it was made. Those that
/// follow each other in about one plane are grouped. The slivers that a cut leaves of a slanting
/// face have boxes that all meet, but one test of their plane clears them of another face's.
class FacetGroups {
 public:
  /// Facets that are gone are left out. No coordinate is far beyond `size`.
  FacetGroups(const Partition& partition, std::span<const Index> facets, double size);

  /// Calls `visit(facet)` for each whose box meets this one.
  template <class Visit>
  void for_each_meeting(const Bounds& box, const Visit& visit) const {
    const BoxTree::Extent query(box);
    tree_.for_each_meeting(box, [&](Index group) {
      for (const Member& member : members_of(groups_[group])) {
        if (member.box.meets(query)) visit(member.facet);
      }
    });
  }

  /// Calls `visit(a, b)` once for each two that may meet, on any thread and in any order. No facet
  /// may have changed.
  template <class Visit>
  void for_each_close_pair(const Visit& visit) const {
    parallel_for_many(groups_.size(), [&](std::size_t group) {
      const std::span<const Member> members = members_of(groups_[group]);
      for (std::size_t i = 1; i < members.size(); ++i)
        pair_with(members[i], members, (1U << i) - 1, visit);
    });
    tree_.for_each_pair_in_parallel([&](Index a, Index b) {
      unsigned firsts = near_plane(groups_[a], groups_[b]);
      const unsigned seconds = firsts == 0 ? 0 : near_plane(groups_[b], groups_[a]);
      for (; seconds != 0 && firsts != 0; firsts &= firsts - 1)
        pair_with(members_of(groups_[a])[std::countr_zero(firsts)], members_of(groups_[b]), seconds,
                  visit);
    });
  }

 private:
  struct Member {
    Index facet = no_index;
    BoxTree::Extent box;
  };
  struct Group {
    Index first = 0;
    Index count = 0;
    /// All its points have a height along the normal between these two.
    Vec3 normal;
    double low = 0;
    double high = 0;
  };

  std::span<const Member> members_of(const Group& group) const {
    return {members_.data() + group.first, group.count};
  }
  std::vector<Group> group_members(std::span<const Index> facets, std::size_t first,
                                   std::size_t end, double size);
  /// A bit for each member of `group` that reaches the plane of `other`.
  unsigned near_plane(const Group& group, const Group& other) const;

  template <class Visit>
  static void pair_with(const Member& member, std::span<const Member> others, unsigned bits,
                        const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) {
      const Member& other = others[std::countr_zero(bits)];
      if (member.box.meets(other.box)) visit(member.facet, other.facet);
    }
  }

  const Partition& partition_;
  std::vector<Member> members_;
  std::vector<Group> groups_;
  BoxTree tree_;
};

}  // namespace deckmesh
