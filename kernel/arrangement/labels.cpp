#include "kernel/arrangement/labels.h"

#include "kernel/arrangement/ray_cast.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {
namespace {

/// A point within a patch, and the axis along which to look from it.
struct Sample {
  Sample(const Solid& solid, const CutSolid& cut, const SurfacePatch& surface)
      : point(factory.centroid(cut.vertices[surface.sample[0]], cut.vertices[surface.sample[1]],
                               cut.vertices[surface.sample[2]])),
        view(exact::view_of(solid.faces[surface.sample_face].plane)) {}

  exact::PointFactory factory;
  exact::Point point;
  exact::View view;
};

}  // namespace

bool may_hold(const Solid& outer, const Solid& inner) {
  return !inner.is_convex ||
         outer.bounds.padded(nearness * outer.bounds.magnitude()).holds(inner.bounds);
}

std::vector<Patch> label_patches(std::span<const Solid> solids, Index number, CutSolid& cut,
                                 std::span<const Index> partners, std::span<const Index> holders) {
  if (cut.patches.empty()) return {};
  const Solid& solid = solids[number];
  std::vector<Index> others(partners.begin(), partners.end());
  Label around_all{};
  if (solid.is_convex) {
    // It is in one piece, so any point of it answers for all.
    const Sample sample(solid, cut, cut.patches[0]);
    std::ranges::copy_if(holders, std::back_inserter(around_all), [&](Index other) {
      return look_beside(solids[other], sample.point, sample.view.axis).above;
    });
  } else {
    others.insert(others.end(), holders.begin(), holders.end());
  }
  constexpr std::size_t most_without_tree = 16;
  const bool has_tree = std::min(others.size(), cut.patches.size()) > most_without_tree;
  const BoxTree tree =
      has_tree ? BoxTree(others.size(), [&](Index i) { return solids[others[i]].bounds; })
               : BoxTree();

  std::vector<Patch> result;
  result.reserve(cut.patches.size());
  for (SurfacePatch& surface : cut.patches) {
    const Sample sample(solid, cut, surface);
    const Bounds place = sample.point.bounds();
    Patch patch{std::move(surface.triangles),
                around_all,
                around_all,
                {},
                std::move(surface.finishes),
                number,
                std::move(surface.faces)};
    patch.back.push_back(number);
    if (solid.faces[surface.sample_face].is_end) patch.ends.push_back(number);
    bool is_duplicate = false;
    const auto look_at = [&](Index i) {
      const Index other = others[i];
      if (is_duplicate || !solids[other].bounds.meets(place)) return;
      const Beside beside = look_beside(solids[other], sample.point, sample.view.axis);
      is_duplicate = beside.on && other < number;
      if (beside.on_end) patch.ends.push_back(other);
      if (beside.above) (sample.view.facing > 0 ? patch.front : patch.back).push_back(other);
      if (beside.below) (sample.view.facing > 0 ? patch.back : patch.front).push_back(other);
    };
    if (has_tree) tree.for_each_meeting(place, look_at);
    for (Index i = 0; !has_tree && i < others.size(); ++i) look_at(i);
    if (is_duplicate) continue;
    std::ranges::sort(patch.front);
    std::ranges::sort(patch.back);
    std::ranges::sort(patch.ends);
    result.push_back(std::move(patch));
  }
  return result;
}

}  // namespace deckmesh
