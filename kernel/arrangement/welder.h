#pragma once

#include <memory>

#include "kernel/arrangement/arrangement.h"
#include "kernel/arrangement/cut_solid.h"

namespace deckmesh {

/// Gathers the patches of solids into one arrangement, in which equal points have one number.
class Welder {
 public:
  Welder(std::size_t solid_count, std::size_t likely_vertices);
  Welder(const Welder&) = delete;
  Welder& operator=(const Welder&) = delete;
  ~Welder();

  /// Takes some patches of a solid, on any thread. `owner` keeps alive all that the points of `cut`
  /// refer to.
  void take(Index solid, const CutSolid& cut, std::vector<Patch> patches,
            std::shared_ptr<const void> owner);
  /// Adds what it has taken of `solids` to the result, in their order. `earlier` are all the solids
  /// that were added before and touch one of them.
  void add(std::span<const Index> solids, std::span<const Index> earlier);
  /// For a solid that will not be among `earlier` again, on any thread.
  void forget(Index solid);

  Arrangement& result() { return result_; }

 private:
  struct Share;

  std::vector<std::unique_ptr<Share>> shares_;
  Arrangement result_;
};

}  // namespace deckmesh
