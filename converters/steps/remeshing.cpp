#include "converters/steps/remeshing.h"

#include <fmt/format.h>

#include "kernel/geometry/point_text.h"
#include "kernel/meshes/crossings.h"
#include "kernel/remeshing/remesh.h"
#include "kernel/rounding/rounding.h"

namespace deckmesh {

void remesh_parts(Division& division, const Fineness& fineness, std::span<const Part> parts,
                  std::span<const double> sizes, std::span<double> shortfalls,
                  const SolidsJob& job) {
  Partition& partition = division.partition;
  // The exact points are rounded already, and may have left facets flat or crossing.
  if (const auto tangle =
          round_partition(partition, sizes, Precision::float64, fineness.tolerance / 4))
    job.target.refuse_tangle(parts[tangle->part], job.target.moved(tangle->point));
  const std::vector<Measures> before = measure_parts(partition, parts.size());
  const std::vector<Vec3> kept = remesh(
      partition, {job.options.edge_length.value_or(0), fineness, division.true_faces, true, sizes});
  const std::vector<Measures> after = measure_parts(partition, parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i)
    shortfalls[i] += before[i].volume - after[i].volume;
  if (kept.empty()) return;
  job.diagnostics.push_back(
      {Severity::warning, fmt::format("near {}{}, new triangles would cross or leave the surface, "
                                      "and the old ones are kept",
                                      point_text(kept[0], fineness.tolerance),
                                      kept.size() > 1 ? " and elsewhere" : "")});
}

Mesh remeshed_surface(const Mesh& surface, double edge_length, const Fineness& fineness) {
  const Mesh clean = without_noise(welded(surface));
  Partition partition{clean.vertices, {}};
  for (std::size_t i = 0; i < clean.triangles.size(); ++i)
    partition.facets.push_back({clean.triangles[i], no_index, 0, clean.finish(i)});
  remesh(partition, {edge_length, fineness, {}, !find_crossing(clean)});
  return std::move(meshes_of(partition, 1).front());
}

}  // namespace deckmesh
