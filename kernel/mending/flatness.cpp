#include "kernel/mending/flatness.h"

#include "kernel/geometry/noise.h"
#include "kernel/mending/stitching.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/subsets.h"

namespace deckmesh {

bool holds_no_volume(const Mesh& closed, double slack) {
  const Bounds bounds = bounds_of(closed);
  const double thickness = thickness_of(closed);
  // Rounding can puff a flat thing up a little, but then its two sides cross.
  return thickness <= noise * bounds.magnitude() ||
         (thickness <= std::min(slack, bounds.diagonal() / 1000) && find_crossing(welded(closed)));
}

Mesh one_side_of(const Mesh& flat) {
  Vec3 up;
  for (Index i = 0; i < flat.triangles.size(); ++i) {
    if (length(normal_of(flat, i)) > length(up)) up = normal_of(flat, i);
  }
  double seen = 0;
  for (Index i = 0; i < flat.triangles.size(); ++i) seen += std::abs(dot(normal_of(flat, i), up));
  const bool is_plane = seen > 0.9999 * 2 * area(flat) * length(up);
  if (!is_plane) return without_repeats(flat);
  return filtered(flat, [&](Index i) { return dot(normal_of(flat, i), up) > 0; });
}

}  // namespace deckmesh
