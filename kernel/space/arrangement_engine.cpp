#include "kernel/space/engines.h"
#include "kernel/space/owners.h"
#include "kernel/space/true_volumes.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// Numbers the surfaces anew from 0, with a number of its own for each true face.
void number_surfaces(const Scene& scene, std::vector<Patch>& patches,
                     std::vector<std::optional<TrueFace>>& faces) {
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
}

}  // namespace

Division partition_by_arrangement(Scene& scene, std::span<const Index> part_of_region,
                                  Arrangement* whole, bool with_true_faces) {
  const Owners owners(scene);
  const auto part_at = [&](const Label& label) { return owners.part_at(label, part_of_region); };
  Division result;
  std::vector<Facet>& facets = result.partition.facets;
  std::size_t face_count = 0;
  for (const Solid& solid : scene.solids) face_count += solid.faces.size() + solid.shelved_faces;

  const auto add_facets = [&](std::vector<Patch> patches, std::span<const Vec3> vertices) {
    if (with_true_faces) number_surfaces(scene, patches, result.true_faces);
    const std::vector<std::size_t> starts =
        running_totals(patches.size(), [&](std::size_t i) { return patches[i].triangles.size(); });
    const std::size_t known = facets.size();
    // Later waves and rounding add more, which should not move these. Unused room takes no memory.
    if (known == 0) facets.reserve(std::max(starts.back() + starts.back() / 8, 3 * face_count));
    facets.resize(known + starts.back());
    result.partition.is_crowded.resize(facets.size());
    std::vector<Border> borders(patches.size());
    parallel_for(patches.size(), [&](std::size_t i) {
      const Patch patch = std::move(patches[i]);
      const Index front = part_at(patch.front);
      const Index back = part_at(patch.back);
      if (!scene.true_faces[patch.solid].empty())
        borders[i] = {front, back, scene.shape_of_solid[patch.solid],
                      volume_before(patch, vertices, scene)};
      if (!scene.solids[patch.solid].is_convex)
        std::fill_n(result.partition.is_crowded.data() + known + starts[i], patch.triangles.size(),
                    1);
      for (std::size_t k = 0; k < patch.triangles.size(); ++k)
        facets[known + starts[i] + k] = {patch.triangles[k], front, back, patch.finishes[k]};
    });
    std::ranges::copy_if(borders, std::back_inserter(result.borders),
                         [](const Border& border) { return border.shape != no_index; });
  };
  Arranging asked{
      .is_wanted = [&](const Patch& patch) { return part_at(patch.front) != part_at(patch.back); },
      .whole = whole,
      .close_calls = &result.partition.close_calls,
      .take_patches = add_facets};
  if (whole == nullptr) {
    asked.buries = solids_within_one_part(scene, part_of_region);
    asked.remake = std::exchange(scene.remake, {});
  }
  Arrangement arrangement = arrange(scene.solids, asked);
  if (whole == nullptr) scene.solids = std::vector<Solid>();
  result.partition.vertices = std::move(arrangement.vertices);
  return result;
}

}  // namespace deckmesh
