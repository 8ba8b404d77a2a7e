#include "kernel/arrangement/ray_cast.h"

#include "kernel/exact/rays.h"

namespace deckmesh {

Beside look_beside(const Solid& solid, const exact::Point& point, int axis) {
  Bounds ray = point.bounds();
  ray.high[axis] = Bounds::infinity;
  int above = 0;
  int here = 0;
  bool on = false;
  bool on_end = false;
  const bool is_outside = solid.face_tree().any_meeting(ray, [&](Index face) {
    const exact::SideTest side_of(solid.faces[face].plane);
    const int sure_side = side_of.sure_side(point);
    if (solid.is_proven_convex && sure_side > 0) return true;
    // The boxes of slanting faces meet many rays that start beyond their planes. And a ray leaves a
    // convex solid only once.
    const double rise = side_of.normal()[axis];
    if (std::abs(rise) > exact::rounding_error * side_of.weight() + exact::smallest_error &&
        (sure_side == (rise > 0 ? 1 : -1) ||
         (solid.is_proven_convex && sure_side < 0 && above > 0)))
      return false;
    const auto polygon = solid.corners_of(face);
    const auto at = [&](std::size_t i) -> const exact::Point& {
      return solid.vertices[polygon[i].vertex];
    };
    const int facing = exact::facing_over(polygon.size(), at, point, axis);
    if (facing == 0) return false;
    const int side = side_of(point);
    if (side == -facing) above += facing;
    if (side == 0) {
      here += facing;
      on = true;
      on_end = solid.faces[face].is_end;
    }
    return false;
  });
  if (is_outside) return {};
  return {above > 0, above + here > 0, on, on_end};
}

}  // namespace deckmesh
