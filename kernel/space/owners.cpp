#include "kernel/space/owners.h"

namespace deckmesh {
namespace {

/// Adds solids such that the set is the same wherever they are all outside. Of an intersection, the
/// solid that the fewest regions name will do, so layers are not all found by their common block.
void add_needed(const Expression& set, std::span<const Index> uses, std::vector<Index>& solids) {
  Index rarest = no_index;
  for (const Expression& operand : set.operands) {
    if (set.kind == Expression::Kind::all_of && operand.is_leaf() &&
        (rarest == no_index || uses[operand.shape] < uses[rarest]))
      rarest = operand.shape;
  }
  if (rarest != no_index || set.is_leaf())
    return solids.push_back(set.is_leaf() ? set.shape : rarest);
  for (const Expression& operand : set.operands) add_needed(operand, uses, solids);
}

/// Marks solids that lie wholly in the set.
void mark_held(const Expression& set, std::vector<bool>& marks) {
  if (set.is_leaf()) marks[set.shape] = true;
  if (set.kind == Expression::Kind::any_of ||
      (set.kind == Expression::Kind::all_of && set.operands.size() == 1)) {
    for (const Expression& operand : set.operands) mark_held(operand, marks);
  }
}

Buckets<Index> regions_by_needed_solid(const Scene& scene) {
  std::vector<Index> uses(scene.solids.size());
  for (const Expression& region : scene.regions)
    region.for_each_shape([&](Index solid) { ++uses[solid]; });
  std::vector<Index> needed;
  return {scene.solids.size(), [&](auto add) {
            for (Index region = 0; region < scene.regions.size(); ++region) {
              needed.clear();
              add_needed(scene.regions[region], uses, needed);
              for (const Index solid : needed) add(solid, region);
            }
          }};
}

}  // namespace

Side side_of(const Patch& patch, Index solid) {
  const bool in_front = has(patch.front, solid);
  if (in_front != has(patch.back, solid)) return has(patch.ends, solid) ? Side::inside : Side::on;
  return in_front ? Side::inside : Side::outside;
}

std::vector<bool> solids_within_one_part(const Scene& scene,
                                         std::span<const Index> part_of_region) {
  if (scene.world) return {};
  std::vector<bool> result(scene.solids.size());
  for (std::size_t region = scene.regions.size();
       region-- > 0 && part_of_region[region] == part_of_region.back();)
    mark_held(scene.regions[region], result);
  return result;
}

Owners::Owners(const Scene& scene)
    : scene_(scene), regions_needing_(regions_by_needed_solid(scene)) {
  for (Index region = 0; region < scene.regions.size(); ++region) {
    if (scene.regions[region].holds([](Index) { return Side::outside; }))
      regions_around_all_.push_back(region);
    if (auto narrower = Narrower::if_worth_it(scene.regions[region]))
      narrowers_.emplace(region, std::move(*narrower));
  }
}

template <class SideOf>
bool Owners::holds(Index region, const Label& near, const SideOf& side_of_solid) const {
  const auto narrower = narrowers_.find(region);
  return narrower == narrowers_.end() ? scene_.regions[region].holds(side_of_solid)
                                      : narrower->second.among(near).holds(side_of_solid);
}

std::vector<Index> Owners::holders(const Label& label) const {
  if (!in_world(label)) return {};
  std::vector<Index> regions = candidates(label, {});
  std::erase_if(regions, [&](Index region) { return !holds(region, label); });
  return regions;
}

Index Owners::owner(const Label& label) const {
  if (!in_world(label)) return no_index;
  const std::vector<Index> regions = candidates(label, {});
  const auto last = std::find_if(regions.rbegin(), regions.rend(),
                                 [&](Index region) { return holds(region, label); });
  return last == regions.rend() ? no_index : *last;
}

bool Owners::holds(Index region, const Label& label) const {
  return holds(region, label,
               [&](Index solid) { return has(label, solid) ? Side::inside : Side::outside; });
}

std::vector<Index> Owners::holders(const Patch& patch) const {
  std::vector<Index> regions = candidates(patch.front, patch.back);
  Label near;
  std::ranges::set_union(patch.front, patch.back, std::back_inserter(near));
  std::erase_if(regions, [&](Index region) {
    return !holds(region, near, [&](Index solid) { return side_of(patch, solid); });
  });
  return regions;
}

std::vector<Index> Owners::candidates(const Label& front, const Label& back) const {
  std::vector<Index> regions = regions_around_all_;
  for (const Label* label : {&front, &back}) {
    for (const Index solid : *label) {
      regions.insert(regions.end(), regions_needing_[solid].begin(), regions_needing_[solid].end());
    }
  }
  std::ranges::sort(regions);
  regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
  return regions;
}

}  // namespace deckmesh
