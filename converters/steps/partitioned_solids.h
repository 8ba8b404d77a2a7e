#pragma once

#include "converters/steps/prepare.h"
#include "converters/steps/target.h"
#include "kernel/space/arranged.h"

namespace deckmesh {

/// What is needed to give the selected solids their meshes.
struct SolidsJob {
  const MeshOptions& options;
  Target& target;
  /// Whether the format can hold objects that overlap.
  bool may_overlap = true;
  Diagnostics& diagnostics;
};

struct Solids {
  /// Those of which something is left.
  std::vector<Part> parts{};
  /// The names of those that have no volume.
  std::vector<std::string> absent{};
  /// The worst of the parts.
  Misfit misfit{};
};

inline void keep_worse(Misfit& worst, Misfit other) {
  if (std::abs(other.share) > std::abs(worst.share)) worst = std::move(other);
}

/// Is shown the arrangement that the parts are read from, with all its patches.
using Onlooker = std::function<void(Arranged)>;

/// Divides space among the regions, exactly.
Solids partitioned_solids(const Scope& scope, std::vector<Part> parts,
                          std::span<const Index> part_of_region, const SolidsJob& job,
                          const Onlooker& onlooker = {});

}  // namespace deckmesh
