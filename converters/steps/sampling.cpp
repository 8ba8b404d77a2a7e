#include "converters/steps/sampling.h"

#include "converters/steps/layout.h"

namespace deckmesh {

Prepared prepare_for_sampling(const Model& model, const MeshOptions& options,
                              Diagnostics& diagnostics) {
  Prepared prepared = prepare(model, options, diagnostics);
  prepared.layout.drop_unselected(prepared);
  const std::vector<std::string_view> flat = names_without_volume(model, prepared.selection);
  if (!flat.empty()) diagnostics.push_back(left_out(flat, "surfaces and lines have no volume"));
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
