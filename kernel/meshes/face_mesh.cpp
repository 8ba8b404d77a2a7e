#include "kernel/meshes/face_mesh.h"

#include "kernel/exact/predicates.h"
#include "kernel/geometry/triangles.h"

namespace deckmesh {

Side FaceMesh::side_of(const Vec3& point) const {
  Bounds ray = Bounds{point, point}.padded(noise * magnitude(point));
  if (!bounds_.meets(ray)) return Side::outside;
  const BoxTree& tree = tree_.get([&] { return BoxTree(mesh_); });
  bool is_on = false;
  tree.for_each_meeting(ray, [&](Index triangle) {
    is_on = is_on || std::isnan(solid_angle(mesh_.corners(mesh_.triangles[triangle]), point));
  });
  if (is_on) return Side::on;

  ray.high.z = Bounds::infinity;
  int winding = 0;
  tree.for_each_meeting(ray, [&](Index triangle) {
    const auto corners = mesh_.corners(mesh_.triangles[triangle]);
    const int facing = facing_over(
        3, [&](std::size_t i) { return corners[i].y <= point.y; },
        [&](std::size_t from, std::size_t to) {
          return exact::orientation({corners[from]}, {corners[to]}, {point}, 2);
        });
    if (facing != 0 &&
        exact::orientation({corners[0]}, {corners[1]}, {corners[2]}, {point}) == -facing)
      winding += facing;
  });
  return winding != 0 ? Side::inside : Side::outside;
}

}  // namespace deckmesh
