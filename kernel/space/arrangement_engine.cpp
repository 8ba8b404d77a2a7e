#include "kernel/space/engines.h"
#include "kernel/space/owners.h"
#include "kernel/space/true_volumes.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

Division partition_by_arrangement(Scene& scene, std::span<const Index> part_of_region,
                                  Arrangement* whole) {
  const Owners owners(scene);
  const auto part_at = [&](const Label& label) { return owners.part_at(label, part_of_region); };
  Arrangement arrangement = arrange(
      scene.solids, [&](const Patch& patch) { return part_at(patch.front) != part_at(patch.back); },
      whole);
  if (whole == nullptr) discard(scene.solids);

  std::vector<Patch>& patches = arrangement.patches;
  const std::vector<std::size_t> starts =
      running_totals(patches.size(), [&](std::size_t i) { return patches[i].triangles.size(); });
  Partition result{std::move(arrangement.vertices), {}, std::move(arrangement.is_crowded)};
  // Rounding adds a few, which should not move all the others.
  result.facets.reserve(starts.back() + starts.back() / 8);
  result.facets.resize(starts.back());
  std::vector<Border> borders(patches.size());
  parallel_for(patches.size(), [&](std::size_t i) {
    const Patch patch = std::move(patches[i]);
    const Index front = part_at(patch.front);
    const Index back = part_at(patch.back);
    if (!scene.true_faces[patch.solid].empty())
      borders[i] = {front, back, scene.shape_of_solid[patch.solid],
                    volume_before(patch, result.vertices, scene)};
    for (std::size_t k = 0; k < patch.triangles.size(); ++k)
      result.facets[starts[i] + k] = {patch.triangles[k], front, back, patch.finishes[k]};
  });
  std::erase_if(borders, [](const Border& border) { return border.shape == no_index; });
  return {std::move(result), std::move(borders)};
}

}  // namespace deckmesh
