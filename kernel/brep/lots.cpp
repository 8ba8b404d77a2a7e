#include "kernel/brep/lots.h"

#include "kernel/rounding/rounding.h"
#include "kernel/space/engines.h"

namespace deckmesh::brep {

Body body_of(Mesh mesh) {
  const TrueVolume own{volume(mesh)};
  return {boundary_of(std::move(mesh)), own};
}

std::vector<Body> bodies_of(Scope scope, std::span<const Index> part_of_region,
                            std::size_t part_count, Faceting faceting) {
  std::vector<Body> bodies;
  if (faceting == Faceting::as_shape) {
    Scene scene = SceneMaker(scope, Clipping::direct, Rigour::parts).make(Clipping::direct);
    for (const Mesh& mesh :
         meshes_of(partition_by_arrangement(scene, part_of_region).partition, part_count))
      bodies.push_back(body_of(without_noise(mesh)));
    return bodies;
  }
  scope.fineness = fineness_for_measuring(scope).refined(faceting == Faceting::finer ? 1.7 : 1);
  const auto [arranged, sides] = arrange_parts(
      scope, part_of_region, faceting == Faceting::plain ? Rigour::parts : Rigour::rules);
  const TrueMesh mesh(arranged.scene, arranged.arrangement);
  const std::vector<TrueVolume> volumes = true_volumes(mesh, sides, part_count, 3e-7);
  for (Boundary& boundary : boundaries_of(arranged.scene, mesh, sides, part_count))
    bodies.push_back({std::move(boundary), volumes[bodies.size()]});
  return bodies;
}

}  // namespace deckmesh::brep
