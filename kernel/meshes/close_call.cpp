#include "kernel/meshes/close_call.h"

#include "kernel/geometry/triangles.h"

namespace deckmesh {

Slab Slab::around(std::span<const Vec3> points, const Vec3& normal, double margin) {
  Slab slab{normal, Bounds::infinity, -Bounds::infinity};
  for (const Vec3& point : points) {
    slab.low = std::min(slab.low, dot(normal, point));
    slab.high = std::max(slab.high, dot(normal, point));
  }
  const double room = margin * (std::abs(normal.x) + std::abs(normal.y) + std::abs(normal.z));
  return {normal, slab.low - room, slab.high + room};
}

CloseCall CloseCall::around(const std::array<Vec3, 3>& corners, double margin) {
  const int top = widest_corner(corners);
  const Vec3 base = corners[(top + 1) % 3] - corners[(top + 2) % 3];
  const Frame frame = base == Vec3{} ? Frame{} : frame_along(base);
  return {Bounds::of(corners).padded(margin),
          {Slab::around(corners, frame.x, margin), Slab::around(corners, frame.y, margin)}};
}

void CloseCall::scale(double factor) {
  box = {factor * box.low, factor * box.high};
  for (Slab& slab : slabs) slab = {slab.normal, factor * slab.low, factor * slab.high};
}

}  // namespace deckmesh
