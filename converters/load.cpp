#include "converters/load.h"

#include <set>

#include "converters/steps/joined_models.h"
#include "formats/common/input/decoding.h"
#include "formats/common/materials/composition.h"
#include "formats/readers/tables/materials_file.h"
#include "formats/registry/registry.h"
#include "kernel/support/progress.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// The materials table tells of its own impossible densities, so only `decks_own` are looked at.
void question_densities(const Model& model, const std::set<std::optional<double>>& decks_own,
                        Diagnostics& diagnostics) {
  std::vector<bool> seen(model.materials.size());
  for (const Region& region : model.regions) {
    const Material* material = model.material_of(region);
    if (material == nullptr || seen[region.material]) continue;
    seen[region.material] = true;
    std::string doubt = decks_own.contains(material->density) ? doubt_of_density(*material) : "";
    if (!material->density && model.has_densities)
      doubt =
          fmt::format("the density of '{}' is unknown; give it with --materials", material->name);
    if (!doubt.empty()) diagnostics.push_back({Severity::warning, doubt, region.source});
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

bool has_only_ascii(const Model& model) {
  bool result = true;
  const auto look_at = [&](std::string_view text) { result = result && is_plain_ascii(text); };
  for (const Material& material : model.materials) look_at(material.name);
  for (const Surface& surface : model.surfaces) look_at(surface.name);
  for (const Template& original : model.templates) look_at(original.name);
  for (const Region& region : model.regions) {
    look_at(region.name);
    if (!region.attributes) continue;
    std::ranges::for_each(region.attributes->groups, look_at);
    for (const Tag& tag : region.attributes->tags) look_at(tag.key + tag.value);
  }
  return result;
}

/// `read` gives the model as its files have it.
template <class Read>
Model load(const LoadOptions& options, Diagnostics& diagnostics, const Read& read) {
  const Stage stage("reading");
  check(options.reading.detectors);
  const std::optional<double>& rounding = options.reading.rounding;
  if (rounding && !(*rounding >= 0 && std::isfinite(*rounding)))
    throw InputError("--rounding must not be below zero");
  Inputs inputs{options.reading.encoding};
  if (!inputs.encoding.empty() && !is_known_encoding(inputs.encoding)) {
    throw InputError(
        fmt::format("--encoding takes a name such as cp1251, cp949, cp932 or gbk, not '{}'; `iconv "
                    "-l` lists all",
                    inputs.encoding));
  }
  Model model = read(inputs);
  // A guess that reaches no further than the comments does no harm.
  if (!inputs.guesses.empty() && has_only_ascii(model)) inputs.guesses.clear();
  std::set<std::optional<double>> densities;
  for (const Material& material : model.materials) densities.insert(material.density);
  if (!options.materials.empty()) {
    apply_materials_file(SourceText(InputFile::read(options.materials, &inputs)), model,
                         diagnostics);
  }
  for (const auto& [file, warning] : inputs.guesses) diagnostics.push_back(warning);
  model.files = std::move(inputs.files);
  question_densities(model, densities, diagnostics);
  return model;
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder,
                                            Diagnostics& diagnostics) {
  std::vector<std::filesystem::path> files;
  std::set<std::string> others;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    // Hidden files, such as those that macOS puts beside each, are no parts.
    if (name.starts_with('.')) continue;
    if (std::error_code ignored; entry.is_directory(ignored)) {
      others.insert(name + "/");
    } else if (is_input_by_name(entry.path())) {
      files.push_back(entry.path());
    } else {
      others.insert(name);
    }
  }
  if (error) throw InputError("cannot read this folder: " + error.message(), {folder.string()});
  if (files.empty())
    throw InputError("this is a folder, and no mesh or deck lies directly in it",
                     {folder.string()});
  if (!others.empty()) {
    diagnostics.push_back({Severity::note,
                           "not read, as their names are not those of meshes or decks: " +
                               list_of({others.begin(), others.end()}, "and", 8),
                           {folder.string()}});
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::vector<std::filesystem::path> files_to_load(const std::vector<std::filesystem::path>& paths,
                                                 Diagnostics& diagnostics) {
  std::vector<std::filesystem::path> files;
  std::set<std::filesystem::path> seen;
  std::error_code ignored;
  for (const std::filesystem::path& path : paths) {
    for (const auto& file : std::filesystem::is_directory(path, ignored)
                                ? files_in(path, diagnostics)
                                : std::vector{path}) {
      if (!seen.insert(std::filesystem::absolute(file, ignored).lexically_normal()).second)
        throw InputError("this file is given twice", {file.string()});
      files.push_back(file);
    }
  }
  return files;
}

Model load_decks(const std::vector<std::filesystem::path>& paths, const LoadOptions& options,
                 Diagnostics& diagnostics) {
  if (paths.empty()) throw InputError("there is no file to read");
  return load(options, diagnostics, [&](Inputs& inputs) {
    const std::vector<std::filesystem::path> files = files_to_load(paths, diagnostics);
    const auto read = [&](const std::filesystem::path& file) {
      return read_model(InputFile::read(file, &inputs), options.language, options.reading,
                        diagnostics);
    };
    if (paths.size() == 1 && files == paths) return read(files[0]);
    std::vector<NamedModel> models;
    for (const std::filesystem::path& file : files) {
      try {
        models.push_back({file.string(), read(file)});
      } catch (const InputError& error) {
        if (!options.reading.keep_going || (models.empty() && file == files.back())) throw;
        diagnostics.push_back(as_skipped(error.errors().back(), "the file"));
      }
    }
    return joined(std::move(models));
  });
}

Model load_deck(const std::filesystem::path& path, const LoadOptions& options,
                Diagnostics& diagnostics) {
  return load_decks({path}, options, diagnostics);
}

Model parse_deck(std::string_view text, const std::string& name, const LoadOptions& options,
                 Diagnostics& diagnostics) {
  return load(options, diagnostics, [&](Inputs& inputs) {
    return read_model({name, std::string(text), &inputs}, options.language, options.reading,
                      diagnostics);
  });
}

Bounds bounds_of_deck_mesh(const Model& model) {
  if (model.extent.empty() || model.extent_is_guessed)
    throw InputError(
        "--bounds mesh needs a LaGriT deck that makes a mesh with some volume; give the six "
        "numbers of a box");
  return model.extent;
}

}  // namespace deckmesh
