#include "kernel/space/engines.h"
#include "kernel/space/owners.h"
#include "kernel/space/true_volumes.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// Numbers the surfaces anew from 0, with a number of its own for each true face.
std::vector<std::optional<TrueFace>> number_surfaces(const Scene& scene,
                                                     std::vector<Patch>& patches) {
  std::vector<std::optional<TrueFace>> faces;
  std::map<std::tuple<Index, Index, const TrueFace*>, std::size_t> numbers;
  for (Patch& patch : patches) {
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
      Finish& finish = patch.finishes[i];
      const TrueFace* face = scene.true_face(patch.solid, patch.faces[i]);
      const auto [entry, is_new] =
          numbers.try_emplace({patch.solid, Index{finish.surface}, face}, faces.size());
      if (is_new)
        faces.push_back(face != nullptr && face->is_curved() ? std::optional(*face) : std::nullopt);
      finish.surface = Finish::of(entry->second).surface;
    }
  }
  return faces;
}

}  // namespace

Division partition_by_arrangement(Scene& scene, std::span<const Index> part_of_region,
                                  Arrangement* whole, bool with_true_faces) {
  const Owners owners(scene);
  const auto part_at = [&](const Label& label) { return owners.part_at(label, part_of_region); };
  Arrangement arrangement = arrange(
      scene.solids, [&](const Patch& patch) { return part_at(patch.front) != part_at(patch.back); },
      whole);
  if (whole == nullptr) discard(scene.solids);

  std::vector<Patch>& patches = arrangement.patches;
  std::vector<std::optional<TrueFace>> true_faces;
  if (with_true_faces) true_faces = number_surfaces(scene, patches);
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
  return {std::move(result), std::move(borders), std::move(true_faces)};
}

}  // namespace deckmesh
