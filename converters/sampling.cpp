#include "converters/sampling.h"

#include "converters/target.h"

namespace deckmesh {

Prepared prepare_for_sampling(const Model& model, const MeshOptions& options,
                              Diagnostics& diagnostics) {
  Prepared prepared = prepare(model, options, diagnostics);
  const Selection& selection = prepared.selection;
  for (std::size_t i = 0; model.has_independent_objects && i < model.regions.size(); ++i) {
    if (selection.part_of_region[i] != no_index) continue;
    if (!prepared.edited) prepared.edited = model;
    prepared.edited->regions[i].expression = {};
  }
  const std::vector<std::string_view> flat = names_without_volume(model, selection);
  if (!flat.empty()) diagnostics.push_back(left_out(flat, "surfaces and lines have no volume"));
  return prepared;
}

Bounds extent_to_sample(const Prepared& prepared, const MeshOptions& options) {
  if (options.crop) return *options.crop;
  const Bounds result = extent_of_solids(prepared.model(), &prepared.selection);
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
