#include "kernel/mending/inserts.h"

#include "kernel/meshes/shells.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

/// For each region, the larger ones that hold it.
std::vector<std::vector<Index>> housings_of(const Model& model) {
  std::vector<const FaceSet*> sets(model.regions.size());
  std::vector<Bounds> boxes(sets.size());
  std::vector<double> volumes(sets.size());
  parallel_for_many(sets.size(), [&](std::size_t i) {
    const Expression& expression = model.regions[i].expression;
    if (expression.is_leaf()) sets[i] = std::get_if<FaceSet>(&model.shapes[expression.shape]);
    if (sets[i] == nullptr) return;
    for (const Vec3& vertex : sets[i]->faces->mesh().vertices)
      boxes[i].include(sets[i]->frame.to_world(vertex));
    volumes[i] = volume(sets[i]->faces->mesh());
  });
  const BoxTree tree(boxes);
  std::vector<std::vector<Index>> result(sets.size());
  parallel_for(sets.size(), [&](std::size_t inner) {
    std::vector<Vec3> points;
    tree.for_each_meeting(boxes[inner], [&](Index outer) {
      // An insert that is flush with the wall may stand out by its rounding.
      if (volumes[outer] <= (1 + 1e-9) * volumes[inner] ||
          !boxes[outer].padded(boxes[inner].diagonal() / 100).holds(boxes[inner]))
        return;
      if (points.empty()) points = points_within(*sets[inner]->faces);
      const auto is_held = [&](const Vec3& point) {
        const Vec3 placed = sets[inner]->frame.to_world(point);
        return sets[outer]->faces->side_of(sets[outer]->frame.to_local(placed)) != Side::outside;
      };
      if (!points.empty() && std::ranges::all_of(points, is_held)) result[inner].push_back(outer);
    });
    std::ranges::sort(result[inner]);
  });
  return result;
}

}  // namespace

void put_housings_first(Model& model) {
  if (model.regions.size() < 2) return;
  const std::vector<std::vector<Index>> housings = housings_of(model);
  std::vector<Index> places(housings.size(), no_index);
  std::vector<Region> regions;
  regions.reserve(places.size());
  const auto take = [&](const auto& self, Index region) -> void {
    if (places[region] != no_index) return;
    for (const Index housing : housings[region]) self(self, housing);
    places[region] = static_cast<Index>(regions.size());
    regions.push_back(std::move(model.regions[region]));
  };
  for (Index region = 0; region < places.size(); ++region) take(take, region);
  model.regions = std::move(regions);
  for (Surface& surface : model.surfaces) {
    if (surface.region != no_index) surface.region = places[surface.region];
  }
  for (Drawing& drawing : model.drawings) drawing.region = places[drawing.region];
}

}  // namespace deckmesh
