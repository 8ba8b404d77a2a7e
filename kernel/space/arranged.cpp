#include "kernel/space/arranged.h"

#include "kernel/space/owners.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

Arranged arrange_once(const SceneMaker& maker, Clipping clipping) {
  Arranged result{maker.make(clipping), {}};
  result.arrangement = arrange(result.scene.solids);
  return result;
}

bool has_lost_a_solid(const Scene& scene) {
  for (std::size_t i = 0; i < scene.solids.size(); ++i) {
    if (scene.is_clipped[i] && scene.solids[i].faces.empty()) return true;
  }
  return false;
}

Bounds bounds_of(const Scope& scope) {
  Bounds whole;
  for (std::size_t i = 0; i < scope.boxes.size(); ++i) whole.include(scope.cropped_box(i));
  return whole;
}

/// Cuts `block` into blocks that each meet few of the regions, as far as cutting helps.
void add_blocks(const Scope& scope, const Bounds& block, std::vector<Index> regions,
                std::vector<Bounds>& blocks) {
  constexpr std::size_t most_regions = 3000;
  if (regions.size() <= most_regions) return blocks.push_back(block);
  const auto centre_of = [&](Index region) {
    return scope.boxes[region].intersection(block).centre();
  };
  Bounds spread;
  for (const Index region : regions) spread.include(centre_of(region));
  const int axis = dominant_axis(spread.high - spread.low);
  const auto place_of = [&](Index region) { return centre_of(region)[axis]; };
  std::ranges::sort(regions, {}, place_of);
  std::array halves{block, block};
  // An odd share keeps the cut off the planes of the model.
  halves[0].high[axis] = halves[1].low[axis] = std::lerp(
      place_of(regions[regions.size() * 2 / 5]), place_of(regions[regions.size() * 3 / 5]), 0.4937);
  std::array<std::vector<Index>, 2> shares;
  for (std::size_t i = 0; i < 2; ++i) {
    std::ranges::copy_if(regions, std::back_inserter(shares[i]),
                         [&](Index region) { return scope.boxes[region].meets(halves[i]); });
    if (shares[i].size() > regions.size() * 3 / 4) return blocks.push_back(block);
  }
  for (std::size_t i = 0; i < 2; ++i) add_blocks(scope, halves[i], std::move(shares[i]), blocks);
}

std::vector<TrueVolume> measure_at_once(const Scope& scope, std::span<const Index> part_of_region,
                                        std::size_t part_count) {
  const auto [arranged, sides] = arrange_parts(scope, part_of_region, Rigour::rules);
  const Stage stage("measuring");
  return true_volumes(TrueMesh(arranged.scene, arranged.arrangement), sides, part_count, 3e-7);
}

}  // namespace

Arranged arrange_plainly(const Scope& scope) {
  return arrange_once(SceneMaker(scope, Clipping::direct, Rigour::parts), Clipping::direct);
}

Arranged arrange_thoroughly(SceneMaker& maker, Clipping clipping, bool with_touches) {
  // Finer facets can bring out an edge that was missing, and that a corner.
  constexpr int most_rounds = 4;
  for (int round = 1;; ++round) {
    Arranged result = arrange_once(maker, clipping);
    // What is clipped to nothing shows no edges to look along.
    if (result.scene.detailer && clipping == Clipping::direct && has_lost_a_solid(result.scene)) {
      clipping = Clipping::by_engine;
      continue;
    }
    if (!result.scene.detailer || round >= most_rounds ||
        !maker.look_along(TrueMesh(result.scene, result.arrangement).wires(), with_touches))
      return result;
  }
}

Arranged arrange_truly(Scope scope, Clipping clipping, bool with_touches) {
  scope.fineness = scope.fineness.for_rules();
  SceneMaker maker(scope, clipping, Rigour::rules);
  // The entities of a plant clash and join two at a time. Only a tiny void needs three, which is
  // no fault among them, and not worth arranging them again.
  return scope.origins.empty() ? arrange_thoroughly(maker, clipping, with_touches)
                               : arrange_once(maker, clipping);
}

Arranged arrange_outline(Scope scope) {
  scope.fineness = scope.fineness.for_rules();
  scope.crop.reset();
  Scene scene = SceneMaker(scope, Clipping::direct, Rigour::rules).make(Clipping::direct);
  Arrangement outline = arrange(
      scene.solids,
      {.is_wanted = [](const Patch& patch) { return patch.front.empty() != patch.back.empty(); },
       .buries = std::vector<bool>(scene.solids.size(), true)});
  return {std::move(scene), std::move(outline), true};
}

ArrangedParts arrange_parts(const Scope& scope, std::span<const Index> part_of_region,
                            Rigour rigour) {
  SceneMaker maker(scope, Clipping::direct, rigour);
  // In a large union, what hides between three entities is far below the accuracy.
  constexpr std::size_t most_entities = 8;
  ArrangedParts result{scope.origins.size() <= most_entities
                           ? arrange_thoroughly(maker, Clipping::direct)
                           : arrange_once(maker, Clipping::direct),
                       {}};
  const Owners owners(result.arranged.scene);
  for (const Patch& patch : result.arranged.arrangement.patches)
    result.sides.push_back(
        {owners.part_at(patch.front, part_of_region), owners.part_at(patch.back, part_of_region)});
  return result;
}

Fineness fineness_for_measuring(const Scope& scope) {
  return {std::max(scope.fineness.tolerance, bounds_of(scope).diagonal() / 2000)};
}

std::vector<TrueVolume> true_volumes(Scope scope, std::span<const Index> part_of_region,
                                     std::size_t part_count) {
  scope.fineness = fineness_for_measuring(scope);
  const Bounds whole = bounds_of(scope);
  std::vector<Bounds> blocks;
  add_blocks(scope, scope.crop.value_or(whole.padded(whole.diagonal() / 100)),
             indices_where(scope.boxes.size(),
                           [&](Index region) { return !scope.cropped_box(region).empty(); }),
             blocks);
  if (blocks.size() == 1) return measure_at_once(scope, part_of_region, part_count);

  // Volumes add up, so only the blocks in hand need be in memory.
  const Stage stage("measuring", blocks.size());
  std::vector<std::vector<std::pair<Index, TrueVolume>>> shares(blocks.size());
  parallel_for_in_order(blocks.size(), [&](std::size_t i) {
    Scope block = scope;
    block.crop = blocks[i];
    const std::vector<TrueVolume> volumes = measure_at_once(block, part_of_region, part_count);
    for (Index part = 0; part < part_count; ++part) {
      if (volumes[part].volume != 0) shares[i].emplace_back(part, volumes[part]);
    }
    stage.advance();
  });
  std::vector<TrueVolume> sums(part_count);
  for (const auto& of_block : shares) {
    for (const auto& [part, share] : of_block)
      sums[part] = {sums[part].volume + share.volume, sums[part].error + share.error};
  }
  return sums;
}

}  // namespace deckmesh
