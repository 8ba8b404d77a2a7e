#include "kernel/space/owners.h"

namespace deckmesh {

Side side_of(const Patch& patch, Index solid) {
  const bool in_front = has(patch.front, solid);
  if (in_front != has(patch.back, solid)) return has(patch.ends, solid) ? Side::inside : Side::on;
  return in_front ? Side::inside : Side::outside;
}

Owners::Owners(const Scene& scene)
    : scene_(scene), regions_using_(scene.solids.size(), [&](auto add) {
        for (Index region = 0; region < scene.regions.size(); ++region) {
          scene.regions[region].for_each_shape([&](Index solid) { add(solid, region); });
        }
      }) {
  for (Index region = 0; region < scene.regions.size(); ++region) {
    if (scene.regions[region].holds([](Index) { return Side::outside; }))
      regions_around_all_.push_back(region);
  }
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
  return scene_.regions[region].holds(
      [&](Index solid) { return has(label, solid) ? Side::inside : Side::outside; });
}

std::vector<Index> Owners::holders(const Patch& patch) const {
  std::vector<Index> regions = candidates(patch.front, patch.back);
  std::erase_if(regions, [&](Index region) {
    return !scene_.regions[region].holds([&](Index solid) { return side_of(patch, solid); });
  });
  return regions;
}

std::vector<Index> Owners::candidates(const Label& front, const Label& back) const {
  std::vector<Index> regions = regions_around_all_;
  for (const Label* label : {&front, &back}) {
    for (const Index solid : *label) {
      regions.insert(regions.end(), regions_using_[solid].begin(), regions_using_[solid].end());
    }
  }
  std::ranges::sort(regions);
  regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
  return regions;
}

}  // namespace deckmesh
