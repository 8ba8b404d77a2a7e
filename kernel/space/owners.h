#pragma once

#include "kernel/analytic/narrower.h"
#include "kernel/arrangement/arrangement.h"
#include "kernel/faceting/scene.h"
#include "kernel/support/buckets.h"

namespace deckmesh {

inline bool has(const Label& label, Index solid) {
  return std::ranges::binary_search(label, solid);
}

/// Where a patch itself lies with respect to a solid.
Side side_of(const Patch& patch, Index solid);

/// By solid: whether all space in it is surely of one part, or of none. It is empty if there is a
/// world, whose walls pass through solids.
std::vector<bool> solids_within_one_part(const Scene& scene, std::span<const Index> part_of_region);

/// Finds the regions of a scene that hold a piece of its arrangement. Each answer is in order.
class Owners {
 public:
  explicit Owners(const Scene& scene);

  bool in_world(const Label& label) const { return !scene_.world || has(label, *scene_.world); }
  /// Of the space with this label.
  std::vector<Index> holders(const Label& label) const;
  /// The last of those, or `no_index`.
  Index owner(const Label& label) const;
  Index part_at(const Label& label, std::span<const Index> part_of_region) const {
    const Index region = owner(label);
    return region == no_index ? no_index : part_of_region[region];
  }
  /// Of the patch itself, which is where `inside` and `inside_or_on` differ.
  std::vector<Index> holders(const Patch& patch) const;

 private:
  bool holds(Index region, const Label& label) const;
  /// All solids but those of `near` must be outside.
  template <class SideOf>
  bool holds(Index region, const Label& near, const SideOf& side_of_solid) const;
  /// A region can hold the space only if a solid that it needs is there, or lies outside all
  /// solids.
  std::vector<Index> candidates(const Label& front, const Label& back) const;

  const Scene& scene_;
  Buckets<Index> regions_needing_;
  std::vector<Index> regions_around_all_;
  /// Of the regions that name many solids.
  std::map<Index, Narrower> narrowers_;
};

}  // namespace deckmesh
