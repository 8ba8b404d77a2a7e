#include "kernel/rounding/rounding.h"

#include <stdexcept>

#include "kernel/rounding/repairs.h"

namespace deckmesh {
namespace {

Partition partition_of(const Mesh& mesh) {
  Partition partition{mesh.vertices, {}};
  partition.facets.reserve(mesh.triangles.size());
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
    partition.facets.push_back({mesh.triangles[i], no_index, 0, mesh.finish(i)});
  return partition;
}

}  // namespace

std::optional<Tangle> round_partition(Partition& partition, std::span<const double> part_sizes,
                                      Precision precision, double reach, double narrowest) {
  if (!partition.is_crowded.empty() && partition.is_crowded.size() != partition.facets.size())
    throw std::logic_error("the marks of crowding do not match the facets");
  Grid grid(partition, part_sizes, precision, reach, narrowest);
  FacetEditor editor(partition);
  const std::vector<Index> slim = find_slim_facets(partition, grid, editor);
  join_twins(partition, grid, editor);
  remove_slivers(partition, grid, editor, slim);
  std::vector<Index> watched;
  if (const std::optional<Index> stuck = untangle(partition, grid, editor, watched)) {
    const Facet& facet = partition.facets[*stuck];
    return Tangle{facet.back == no_index ? facet.front : facet.back, grid[facet.corners[0]]};
  }
  relabel(partition, editor, watched);
  editor.finish();
  return std::nullopt;
}

std::optional<Tangle> round_solid(Mesh& solid, double size, Precision precision, double reach) {
  Partition partition = partition_of(solid);
  const std::optional<Tangle> tangle =
      round_partition(partition, std::array{size}, precision, reach);
  if (!tangle) solid = std::move(meshes_of(partition, 1).front());
  return tangle;
}

Mesh rounded(const Mesh& mesh, double size, Precision precision, double reach, Touches touches) {
  Partition partition = partition_of(mesh);
  Grid grid(partition, std::array{size}, precision, reach);
  FacetEditor editor(partition);
  const std::vector<Index> slim = find_slim_facets(partition, grid, editor);
  if (touches == Touches::joined) join_twins(partition, grid, editor);
  remove_slivers(partition, grid, editor, slim);
  editor.finish();
  return std::move(meshes_of(partition, 1).front());
}

}  // namespace deckmesh
