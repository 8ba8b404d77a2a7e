#include "converters/steps/partitioned_solids.h"

#include <fmt/format.h>

#include "converters/steps/exact_division.h"
#include "converters/steps/remeshing.h"
#include "kernel/meshes/shells.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

void check_precision(const Partition& partition, std::span<const Part> parts,
                     const Target& target) {
  if (target.surely_holds(Bounds::of(partition.vertices))) return;
  for (const Facet& facet : partition.facets) {
    const Part& part = parts[facet.back == no_index ? facet.front : facet.back];
    for (const Index vertex : facet.corners)
      target.check_precision(partition.vertices[vertex], part);
  }
}

/// Removes the bodies of a solid that are films: narrower than the format holds, and so large that
/// half the digits of a double do not tell their two sides apart. Returns how thick one of them is.
std::optional<double> drop_films(Mesh& solid, double narrowest) {
  std::optional<double> thickness;
  Mesh rest;
  for (const Mesh& body : bodies_of(solid)) {
    if (thickness_of(body) < std::min(narrowest, 1e-7 * bounds_of(body).diagonal())) {
      thickness = thickness_of(body);
    } else {
      append(rest, body);
    }
  }
  if (thickness) solid = std::move(rest);
  return thickness;
}

}  // namespace

Solids partitioned_solids(const Scope& scope, std::vector<Part> parts,
                          std::span<const Index> part_of_region, const SolidsJob& job,
                          const Onlooker& onlooker) {
  if (parts.empty()) return {};
  const Target& target = job.target;
  std::vector<double> sizes = sizes_of_parts(scope, part_of_region, parts.size());
  Division division = divide_exactly(scope, parts, part_of_region, job, onlooker);
  Partition& partition = division.partition;
  std::vector<double> shortfalls = shortfalls_of(division, parts.size());
  if (job.options.edge_length)
    remesh_parts(division, scope.fineness, parts, sizes, shortfalls, job);
  for (double& size : sizes) size *= target.scale();
  const Stage stage("rounding");
  parallel_for_many(partition.vertices.size(), [&](std::size_t i) {
    partition.vertices[i] = target.moved(partition.vertices[i]);
  });
  for (CloseCall& call : partition.close_calls) call.scale(target.scale());
  // What is close was judged by the coordinates of the model.
  if (target.offset() != Vec3{}) partition.is_crowded.clear();
  const std::vector<Measures> before = measure_parts(partition, parts.size());
  check_precision(partition, parts, target);
  std::vector<Mesh> meshes;
  if (job.options.engine == Engine::nef) {
    // Its parts have facets of their own, which lie on those of their neighbours.
    meshes = meshes_of(partition, parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (const auto tangle = round_solid(meshes[i], sizes[i], target.precision(), target.reach()))
        target.refuse_tangle(parts[i], tangle->point);
    }
  } else {
    if (const auto tangle = round_partition(partition, sizes, target.precision(), target.reach(),
                                            target.narrowest()))
      target.refuse_tangle(parts[tangle->part], tangle->point);
    meshes = meshes_of(partition, parts.size());
  }
  partition = {};
  std::vector<double> volumes(parts.size());
  std::vector<std::optional<double>> films(parts.size());
  parallel_for_in_order(parts.size(), [&](std::size_t i) {
    bool is_whole = false;
    parallel_for_ranges(2, meshes[i].triangles.size() > 10'000 ? 1 : 2,
                        [&](std::size_t first, std::size_t end) {
                          if (first == 0) is_whole = is_closed(meshes[i]);
                          if (end == 2) volumes[i] = volume(meshes[i]);
                        });
    if (!is_whole) refuse_as_wrong(parts[i], "is not closed");
    // The parts fill the whole by construction, so none may have gained or lost more than a skin.
    const double skin = target.tolerance() + 4000 * noise * sizes[i];
    const double change = std::abs(volumes[i] - before[i].volume) - before[i].volume_error;
    if (change > skin * before[i].area && change > skin * (before[i].area + area(meshes[i])))
      refuse_as_wrong(parts[i], "has changed its volume in rounding");
    if (target.narrowest() > 0 && volumes[i] > 0)
      films[i] = drop_films(meshes[i], target.narrowest());
  });

  Solids result;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!before[i].is_real(sizes[i])) {
      result.absent.push_back(parts[i].name);
    } else if (before[i].volume < 0) {
      refuse_as_wrong(parts[i], "is inside out");
    } else if (volumes[i] <= 0) {
      job.diagnostics.push_back(target.too_thin(parts[i], 2 * before[i].volume / before[i].area));
    } else {
      if (films[i]) {
        job.diagnostics.push_back(
            target.too_thin(parts[i], *films[i], meshes[i].triangles.empty() ? "" : "a piece of "));
        if (meshes[i].triangles.empty()) continue;
      }
      const double shortfall = std::pow(target.scale(), 3) * shortfalls[i];
      keep_worse(result.misfit, {parts[i].name, -shortfall / std::max(before[i].volume + shortfall,
                                                                      before[i].volume / 100)});
      parts[i].mesh = std::move(meshes[i]);
      result.parts.push_back(std::move(parts[i]));
    }
  }
  return result;
}

}  // namespace deckmesh
