#include "formats/common/output/shape_job.h"

#include "kernel/analytic/analytic.h"

namespace deckmesh {

Bounds bounds_of(const Part& part) {
  Bounds bounds = bounds_of(part.mesh);
  for (const Polyline& line : part.lines) bounds.include(Bounds::of(line.points));
  return bounds;
}

Vec3 site_of(std::span<const Part> parts) {
  constexpr double kilometre_in_millimetres = 1e6;
  Bounds bounds;
  for (const Part& part : parts) bounds.include(bounds_of(part));
  if (bounds.magnitude() < std::max(kilometre_in_millimetres, 2 * bounds.diagonal())) return {};
  return round_middle_of(bounds);
}

}  // namespace deckmesh
