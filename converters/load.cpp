#include "converters/load.h"

#include <set>

#include "converters/steps/joined_models.h"
#include "formats/readers/tables/materials_file.h"
#include "formats/registry/registry.h"
#include "kernel/support/progress.h"
#include "kernel/support/words.h"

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

/// `read` gives the model as its files have it.
template <class Read>
Model load(const LoadOptions& options, Diagnostics& diagnostics, const Read& read) {
  const Stage stage("reading");
  check(options.reading.detectors);
  const std::optional<double>& rounding = options.reading.rounding;
  if (rounding && !(*rounding >= 0 && std::isfinite(*rounding)))
    throw InputError("--rounding must not be below zero");
  Model model = read();
  if (!options.materials.empty()) {
    apply_materials_file(SourceText::read(options.materials), model, diagnostics);
  }
  if (model.has_densities) warn_of_unknown_densities(model, diagnostics);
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
  return load(options, diagnostics, [&] {
    const std::vector<std::filesystem::path> files = files_to_load(paths, diagnostics);
    std::vector<NamedModel> inputs;
    inputs.reserve(files.size());
    for (const std::filesystem::path& file : files) {
      inputs.push_back({file.string(), read_model(InputFile::read(file), options.language,
                                                  options.reading, diagnostics)});
    }
    return paths.size() == 1 && files == paths ? std::move(inputs[0].model)
                                               : joined(std::move(inputs));
  });
}

Model load_deck(const std::filesystem::path& path, const LoadOptions& options,
                Diagnostics& diagnostics) {
  return load_decks({path}, options, diagnostics);
}

Model parse_deck(std::string_view text, const std::string& name, const LoadOptions& options,
                 Diagnostics& diagnostics) {
  return load(options, diagnostics, [&] {
    return read_model({name, std::string(text)}, options.language, options.reading, diagnostics);
  });
}

}  // namespace deckmesh
