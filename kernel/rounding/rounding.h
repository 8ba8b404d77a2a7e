#pragma once

#include "kernel/partition.h"
#include "kernel/precision.h"

namespace deckmesh {

/// The nearest point that `precision` can hold.
Vec3 rounded(const Vec3& point, Precision precision);

/// Rounds all parts together, and removes the edges and facets that are too small to survive it or
/// are mere noise. Parts stay closed, and no two vertices in use end up in one place.
/// No single repair moves the surface further than `reach`, unless it removes noise.
/// `part_sizes` are those of the coordinates that each part was made from, and set what is noise.
void round_partition(Partition& partition, std::span<const double> part_sizes, Precision precision,
                     double reach);

/// What becomes of vertices that lie in one place, though no edge joins them.
enum class Touches {
  joined,
  /// Shells that touch remain shells.
  kept_apart,
};

/// The same for one mesh, open or closed, with coordinates of about `size`.
Mesh rounded(const Mesh& mesh, double size, Precision precision, double reach,
             Touches touches = Touches::joined);

}  // namespace deckmesh
