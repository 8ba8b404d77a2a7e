#include "converters/load.h"

#include "formats/readers/tables/materials_file.h"
#include "formats/registry/registry.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

void warn_of_unknown_densities(const Model& model, Diagnostics& diagnostics) {
  std::vector<bool> seen(model.materials.size());
  for (const Region& region : model.regions) {
    const Material* material = model.material_of(region);
    if (material == nullptr || material->density || seen[region.material]) continue;
    seen[region.material] = true;
    diagnostics.push_back(
        {Severity::warning,
         fmt::format("the density of '{}' is unknown; give it with --materials", material->name),
         region.source});
  }
}

void check(const DetectorOptions& options) {
  const auto is_positive = [](double value) { return value > 0 && std::isfinite(value); };
  if (options.size && !std::ranges::all_of(*options.size, is_positive)) {
    throw InputError("--detector-size must be above zero");
  }
  if (options.radius && !is_positive(*options.radius)) {
    throw InputError("--detector-radius must be above zero");
  }
}

Model load(InputFile file, const LoadOptions& options, Diagnostics& diagnostics) {
  const Stage stage("reading");
  check(options.reading.detectors);
  const std::optional<double>& rounding = options.reading.rounding;
  if (rounding && !(*rounding >= 0 && std::isfinite(*rounding)))
    throw InputError("--rounding must not be below zero");
  Model model = read_model(std::move(file), options.language, options.reading, diagnostics);
  if (!options.materials.empty()) {
    apply_materials_file(SourceText::read(options.materials), model, diagnostics);
  }
  if (model.has_densities) warn_of_unknown_densities(model, diagnostics);
  return model;
}

}  // namespace

Model load_deck(const std::filesystem::path& path, const LoadOptions& options,
                Diagnostics& diagnostics) {
  return load(InputFile::read(path), options, diagnostics);
}

Model parse_deck(std::string_view text, const std::string& name, const LoadOptions& options,
                 Diagnostics& diagnostics) {
  return load({name, std::string(text)}, options, diagnostics);
}

}  // namespace deckmesh
