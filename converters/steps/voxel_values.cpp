#include "converters/steps/voxel_values.h"

#include <fmt/format.h>

#include <map>

#include "converters/steps/sampling.h"
#include "formats/common/materials/completer.h"

namespace deckmesh {

std::vector<std::size_t> labels_of(const Prepared& prepared, const MeshOptions& options) {
  std::vector<std::size_t> labels;
  labels.reserve(prepared.selection.solids.size());
  for (const Part& part : prepared.selection.solids) labels.push_back(part.object);
  if (options.grouping == Grouping::part) return labels;
  Diagnostics none;
  const Selection all = select_parts(
      prepared.given, {.grouping = options.grouping, .keep_air = options.keep_air}, none);
  for (std::size_t& label : labels) label = all.solids[all.part_of_region[label - 1]].object;
  return labels;
}

void require_densities(const Prepared& prepared) {
  const Model& model = prepared.model();
  for (std::size_t i = 0; i < model.regions.size(); ++i) {
    const Region& region = model.regions[i];
    if (!prepared.is_selected(i) || density_of(model, region)) continue;
    throw InputError(fmt::format("the density of '{}' is unknown; give it with --materials, leave "
                                 "it out with --exclude, or write --labels",
                                 region.name),
                     region.source);
  }
}

std::vector<float> quantities_of(const Prepared& prepared, const VoxelOptions& options,
                                 Diagnostics& diagnostics) {
  require_densities(prepared);
  const Model& model = prepared.model();
  const double unit = options.values == VoxelValues::hu
                          ? attenuation_of({"", 1, "H2O"}, options.energy.value())
                          : 1;
  MaterialCompleter completer;
  const auto value_of = [&](const Region& region) {
    const Material& material = *model.material_of(region);
    if (options.values == VoxelValues::density) return material.density.value();
    return attenuation_of(completer.complete(material, region.source), options.energy.value()) /
           unit;
  };
  std::map<Index, float> by_material;
  std::vector<float> values(model.regions.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!prepared.is_selected(i)) continue;
    const auto [known, is_new] = by_material.try_emplace(model.regions[i].material);
    if (is_new) known->second = static_cast<float>(value_of(model.regions[i]));
    values[i] = known->second;
  }
  completer.report(diagnostics);
  return values;
}

}  // namespace deckmesh
