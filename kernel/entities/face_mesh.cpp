#include "kernel/entities/face_mesh.h"

#include "kernel/analytic.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {
namespace {

/// 1 or -1, by the way it faces, if the triangle is straight above or below the point. Ties are
/// broken as if the point were moved aside.
int facing_over(const std::array<Vec3, 3>& corners, const Vec3& point) {
  int result = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec3& from = corners[i];
    const Vec3& to = corners[(i + 1) % 3];
    const int rising = from.y <= point.y ? 1 : -1;
    if ((from.y <= point.y) != (to.y <= point.y) &&
        exact::orientation({from}, {to}, {point}, 2) == rising)
      result += rising;
  }
  return result;
}

}  // namespace

Side FaceMesh::side_of(const Vec3& point) const {
  Bounds ray = Bounds{point, point}.padded(noise * magnitude(point));
  if (!bounds_.meets(ray)) return Side::outside;
  std::call_once(has_tree_, [&] { tree_ = BoxTree(mesh_); });
  bool is_on = false;
  tree_.for_each_meeting(ray, [&](Index triangle) {
    is_on = is_on || std::isnan(solid_angle(mesh_.corners(mesh_.triangles[triangle]), point));
  });
  if (is_on) return Side::on;

  ray.high.z = Bounds::infinity;
  int winding = 0;
  tree_.for_each_meeting(ray, [&](Index triangle) {
    const auto corners = mesh_.corners(mesh_.triangles[triangle]);
    const int facing = facing_over(corners, point);
    if (facing != 0 &&
        exact::orientation({corners[0]}, {corners[1]}, {corners[2]}, {point}) == -facing)
      winding += facing;
  });
  return winding != 0 ? Side::inside : Side::outside;
}

}  // namespace deckmesh
