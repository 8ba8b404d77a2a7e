#pragma once

#include <optional>

#include "kernel/meshes/partition.h"
#include "kernel/precision.h"

namespace deckmesh {

/// The nearest point that `precision` can hold.
Vec3 rounded(const Vec3& point, Precision precision);

/// Where the repairs have given up.
struct Tangle {
  Index part = no_index;
  Vec3 point;
};

/// Rounds all parts together. They stay closed and go on sharing their facets, and unless a tangle
/// is returned, no facet is flat and none crosses another.
///
/// No single repair moves the surface further than `reach`, and no vertex moves further than four
/// times that, unless it is noise that is removed. `part_sizes` are those of the coordinates that
/// each part was made from, and set what is noise. Details under `narrowest` go too, as far as the
/// reach allows.
[[nodiscard]] std::optional<Tangle> round_partition(Partition& partition,
                                                    std::span<const double> part_sizes,
                                                    Precision precision, double reach,
                                                    double narrowest = 0);

/// The same for one solid that does not cross itself, with coordinates of about `size`.
[[nodiscard]] std::optional<Tangle> round_solid(Mesh& solid, double size, Precision precision,
                                                double reach);

/// What becomes of vertices that lie in one place, though no edge joins them.
enum class Touches {
  joined,
  /// Shells that touch remain shells.
  kept_apart,
};

/// Rounds any mesh, open or closed, and removes its slivers, but does not look for crossings.
Mesh rounded(const Mesh& mesh, double size, Precision precision, double reach,
             Touches touches = Touches::joined);

/// For a mesh that is yet to be settled, which could flatten slivers a little wider than noise.
inline Mesh without_noise(const Mesh& mesh, Touches touches = Touches::joined) {
  return rounded(mesh, 10 * bounds_of(mesh).magnitude(), Precision::float64, 0, touches);
}

}  // namespace deckmesh
