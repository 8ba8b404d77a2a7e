#pragma once

#include "kernel/arrangement/solid.h"
#include "kernel/support/buckets.h"

namespace deckmesh {

/// The order in which solids are cut. A large model is swept from one end to the other, a wave of
/// solids at a time, so that only those near the wave need be in memory.
class Waves {
 public:
  /// It needs only what a shelved solid keeps.
  explicit Waves(std::span<const Solid> solids);

  std::size_t count() const { return count_; }
  Index wave_of(Index solid) const { return wave_of_[solid]; }
  /// Those that lie together follow each other.
  std::span<const Index> members(Index wave) const { return members_[wave]; }
  /// The solids whose boxes meet this one's.
  std::span<const Index> neighbours(Index solid) const { return neighbours_[solid]; }

 private:
  Waves(std::span<const Solid> solids, const BoxTree& tree);

  Buckets<Index> neighbours_;
  std::vector<Index> wave_of_;
  std::size_t count_;
  Buckets<Index> members_;
};

}  // namespace deckmesh
