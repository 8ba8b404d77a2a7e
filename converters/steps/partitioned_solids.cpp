#include "converters/steps/partitioned_solids.h"

#include <fmt/format.h>

#include "kernel/rounding/rounding.h"
#include "kernel/space/engines.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// If the engines differ, one of them is wrong, and neither result may be written.
void compare_engines(const Partition& first, const Partition& second, std::span<const Part> parts) {
  const std::vector<Measures> mine = measure_parts(first, parts.size());
  const std::vector<Measures> theirs = measure_parts(second, parts.size());
  double size = 0;
  for (const Vec3& vertex : first.vertices) size = std::max(size, magnitude(vertex));
  for (std::size_t i = 0; i < mine.size(); ++i) {
    const Measures difference{mine[i].volume - theirs[i].volume, mine[i].area + theirs[i].area,
                              mine[i].volume_error + theirs[i].volume_error};
    if (!difference.is_real(size)) continue;
    refuse_as_wrong(parts[i], fmt::format("has a volume of {} by the arrangement, but {} by Nef",
                                          mine[i].volume, theirs[i].volume));
  }
}

/// Also gives the size of each part's coordinates: that of its smallest region.
Partition exact_partition(const Scope& scope, std::span<const Part> parts,
                          std::span<const Index> part_of_region, const SolidsJob& job,
                          const Onlooker& onlooker, std::vector<double>& sizes) {
  Scene scene = facet_model(scope, Clipping::direct);
  job.diagnostics.insert(job.diagnostics.end(), scene.warnings.begin(), scene.warnings.end());
  sizes.assign(parts.size(), job.target.scale() * largest_size);
  for (std::size_t i = 0; i < scene.regions.size(); ++i) {
    const Index part = part_of_region[i];
    if (part == no_index || scene.region_bounds[i].empty()) continue;
    sizes[part] = std::min(sizes[part], job.target.scale() * scene.region_bounds[i].magnitude());
  }
  Arrangement whole;
  Partition partition =
      partition_by_arrangement(scene, part_of_region, onlooker ? &whole : nullptr);
  if (onlooker) onlooker(std::move(scene), std::move(whole));
  if (job.options.engine != Engine::nef) return partition;
  Partition second = partition_by_nef(facet_model(scope, Clipping::by_engine), part_of_region);
  compare_engines(partition, second, parts);
  return second;
}

void check_precision(const Partition& partition, std::span<const Part> parts,
                     const Target& target) {
  if (target.surely_holds(Bounds::of(partition.vertices))) return;
  for (const Facet& facet : partition.facets) {
    const Part& part = parts[facet.back == no_index ? facet.front : facet.back];
    for (const Index vertex : facet.corners)
      target.check_precision(partition.vertices[vertex], part);
  }
}

}  // namespace

Partitioned partitioned_solids(const Scope& scope, std::vector<Part> parts,
                               std::span<const Index> part_of_region, const SolidsJob& job,
                               const Onlooker& onlooker) {
  if (parts.empty()) return {};
  const Target& target = job.target;
  std::vector<double> sizes;
  Partition partition = exact_partition(scope, parts, part_of_region, job, onlooker, sizes);
  const Stage stage("rounding");
  parallel_for_many(partition.vertices.size(), [&](std::size_t i) {
    partition.vertices[i] = target.moved(partition.vertices[i]);
  });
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
  parallel_for_in_order(parts.size(), [&](std::size_t i) {
    if (!is_closed(meshes[i])) refuse_as_wrong(parts[i], "is not closed");
    volumes[i] = volume(meshes[i]);
    // The parts fill the whole by construction, so none may have gained or lost more than a skin.
    const double skin = target.tolerance() + 4000 * noise * sizes[i];
    const double change = std::abs(volumes[i] - before[i].volume) - before[i].volume_error;
    if (change > skin * before[i].area && change > skin * (before[i].area + area(meshes[i])))
      refuse_as_wrong(parts[i], "has changed its volume in rounding");
  });

  Partitioned result;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!before[i].is_real(sizes[i])) {
      result.absent.push_back(parts[i].name);
    } else if (before[i].volume < 0) {
      refuse_as_wrong(parts[i], "is inside out");
    } else if (volumes[i] <= 0) {
      job.diagnostics.push_back(target.too_thin(parts[i], 2 * before[i].volume / before[i].area));
    } else {
      parts[i].mesh = std::move(meshes[i]);
      result.parts.push_back(std::move(parts[i]));
    }
  }
  return result;
}

}  // namespace deckmesh
