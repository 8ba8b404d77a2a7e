#include "kernel/faceting/facet_entity.h"

#include "kernel/faceting/facet_sweep.h"
#include "kernel/faceting/round_outlines.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

void add_quad(Mesh& mesh, const std::array<Index, 4>& quad, Finish finish) {
  mesh.add({quad[0], quad[1], quad[2]}, finish);
  mesh.add({quad[0], quad[2], quad[3]}, finish);
}

Mesh facet_box(const Box& box) {
  // Bit i of a corner's number says whether it is on the high side of axis i.
  constexpr std::array<std::array<Index, 4>, 6> sides{
      {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};
  Mesh mesh;
  for (int corner = 0; corner < 8; ++corner) {
    Vec3 local = box.half_size;
    for (int axis = 0; axis < 3; ++axis) local[axis] *= (corner >> axis & 1) != 0 ? 1 : -1;
    mesh.vertices.push_back(box.frame.to_world(local));
  }
  for (std::size_t side = 0; side < sides.size(); ++side)
    add_quad(mesh, sides[side], Finish::of(side));
  return mesh;
}

Mesh facet_ellipsoid(const Ellipsoid& ellipsoid, const Fineness& fineness, const Detail& detail) {
  const Vec3& radii = ellipsoid.radii;
  const UnitSphere sphere = sphere_for(ellipsoid.frame, radii, fineness, detail);
  Mesh mesh;
  for (const Vec3& p : sphere.vertices)
    mesh.vertices.push_back(
        ellipsoid.frame.to_world({radii.x * p.x, radii.y * p.y, radii.z * p.z}));
  for (const Triangle& triangle : sphere.triangles) mesh.add(triangle, Finish::of(0));
  for (const auto& quad : sphere.quads) add_quad(mesh, quad, Finish::of(0));
  return mesh;
}

Mesh facet_face_set(const FaceSet& set) {
  Mesh mesh = set.faces->mesh();
  for (Vec3& vertex : mesh.vertices) vertex = set.frame.to_world(vertex);
  return mesh;
}

}  // namespace

Mesh facet_entity(const Shape& entity, const Fineness& fineness, const Fit& fit,
                  const Detail& detail) {
  const Fineness own = fineness.refined(detail.refinement);
  return std::visit(
      Overloaded{[](const Box& box) { return facet_box(box); },
                 [&](const Ellipsoid& ball) { return facet_ellipsoid(ball, own, detail); },
                 [&](const Sweep& sweep) { return facet_sweep(sweep, own, detail); },
                 [](const FaceSet& set) { return facet_face_set(set); },
                 [&](const auto& /*tube*/) { return facet_tube(entity, own, fit, detail); }},
      entity);
}

}  // namespace deckmesh
