#include "converters/steps/sampling.h"

#include "converters/steps/layout.h"
#include "kernel/analytic/locator.h"
#include "kernel/geometry/spread_points.h"

namespace deckmesh {

namespace {

/// Whether a quick look finds a point that a region owns.
bool plainly_shows(const Locator& locator, Index region, const Bounds& box) {
  for (int i = 0; i < 100 && !box.empty(); ++i) {
    const std::vector<Index> holders = locator.holders(spread_point(box, i));
    if (!holders.empty() && holders.back() == region) return true;
  }
  return false;
}

/// Only a region that is not plain to see costs an arrangement, and only one of its surroundings.
void note_covered(Prepared& prepared, const MeshOptions& options, Diagnostics& diagnostics) {
  const Model& model = prepared.model();
  const Locator locator(model, prepared.boxes);
  const Scope scope = prepared.scope();
  const std::vector<Index> doubtful = indices_where(model.regions.size(), [&](Index region) {
    return prepared.is_selected(region) && prepared.is_in_crop[region] &&
           !plainly_shows(locator, region, scope.cropped_box(region));
  });
  if (doubtful.empty()) return;
  Model near = model;
  std::vector<Bounds> boxes = prepared.boxes;
  const BoxTree tree(doubtful.size(), [&](Index i) { return boxes[doubtful[i]]; });
  for (Index region = 0; region < boxes.size(); ++region) {
    bool matters = false;
    tree.for_each_meeting(boxes[region],
                          [&](Index i) { matters = matters || doubtful[i] <= region; });
    if (matters) continue;
    near.regions[region].expression = {};
    boxes[region] = {};
  }
  try {
    Diagnostics unheard;
    const Nesting nesting =
        prepared.layout.nest({near, boxes, scope.fineness, scope.crop}, unheard);
    std::vector<std::string> absent;
    for (const Index region : doubtful) {
      prepared.is_covered[region] = !nesting.shows[region];
      if (!nesting.shows[region]) absent.push_back(model.regions[region].name);
    }
    prepared.layout.note_absent(absent, options, diagnostics);
  } catch (const InputError& error) {
    diagnostics.push_back(as_warning(error, "parts that are covered cannot be named"));
  }
}

}  // namespace

Prepared prepare_for_sampling(const Model& model, const MeshOptions& options,
                              Diagnostics& diagnostics) {
  Prepared prepared = prepare(model, options, diagnostics);
  prepared.layout.drop_unselected(prepared);
  const std::vector<std::string_view> flat = names_without_volume(model, prepared.selection);
  if (!flat.empty()) diagnostics.push_back(left_out(flat, "surfaces and lines have no volume"));
  prepared.is_covered.resize(model.regions.size());
  if (prepared.layout.tells_of_absent()) note_covered(prepared, options, diagnostics);
  return prepared;
}

Bounds extent_to_sample(const Prepared& prepared, const MeshOptions& options) {
  if (options.crop) return *options.crop;
  const Bounds result = prepared.extent_of_solids();
  if (result.diagonal() == 0) throw InputError("no solid is left, so there is nothing to write");
  return result;
}

std::optional<double> density_of(const Model& model, const Region& region) {
  const Material* material = model.material_of(region);
  return material == nullptr ? std::nullopt : material->density;
}

bool knows_any_density(const Model& model) {
  return std::ranges::any_of(
      model.regions, [&](const Region& region) { return density_of(model, region).has_value(); });
}

}  // namespace deckmesh
