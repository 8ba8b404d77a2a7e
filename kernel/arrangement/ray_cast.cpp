#include "kernel/arrangement/ray_cast.h"

#include "kernel/exact/predicates.h"

namespace deckmesh {
namespace {

/// 1 or -1 if the line through `point` along `axis` passes through the face, by the way it faces.
/// Ties are broken as if the line were moved aside, so it passes each edge on one side only.
int winding(const Solid& solid, Index face, const exact::Point& point, int axis) {
  const auto is_low = [&](const exact::Point& p) {
    return exact::compare(p, point, (axis + 2) % 3) <= 0;
  };
  const auto polygon = solid.corners_of(face);
  const exact::Point* from = &solid.vertices[polygon.back().vertex];
  bool from_low = is_low(*from);
  int result = 0;
  for (const Corner& corner : polygon) {
    const exact::Point* to = &solid.vertices[corner.vertex];
    const bool to_low = is_low(*to);
    const int rising = from_low ? 1 : -1;
    if (from_low != to_low && exact::orientation(*from, *to, point, axis) == rising) {
      result += rising;
    }
    from = to;
    from_low = to_low;
  }
  return result;
}

}  // namespace

Beside look_beside(const Solid& solid, const exact::Point& point, int axis) {
  Bounds ray = point.bounds();
  ray.high[axis] = Bounds::infinity;
  int above = 0;
  int here = 0;
  bool on = false;
  bool on_end = false;
  solid.face_tree.for_each_meeting(ray, [&](Index face) {
    const int facing = winding(solid, face, point, axis);
    if (facing == 0) return;
    const int side = exact::SideTest(solid.faces[face].plane)(point);
    if (side == -facing) above += facing;
    if (side == 0) {
      here += facing;
      on = true;
      on_end = solid.faces[face].is_end;
    }
  });
  return {above > 0, above + here > 0, on, on_end};
}

}  // namespace deckmesh
