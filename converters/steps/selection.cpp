#include "converters/steps/selection.h"

#include <fmt/format.h>

#include "formats/common/patterns.h"
#include "kernel/support/progress.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// Patterns, and which of them have matched so far.
class Patterns {
 public:
  explicit Patterns(const std::vector<std::string>& patterns)
      : patterns_(patterns), used_(patterns.size()) {}

  /// `object` is null for a surface that is part of none.
  bool match(const std::string& name, const Model& model, const Region* object) {
    bool any = false;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (!fits(patterns_[i], name) &&
          (object == nullptr || !goes_by(patterns_[i], *object, model)))
        continue;
      used_[i] = true;
      any = true;
    }
    return any;
  }

  Diagnostics complaints(Severity severity, std::string_view option, const Model& model) const {
    Diagnostics result;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (used_[i]) continue;
      result.push_back({severity, unmatched(option, patterns_[i], model)});
    }
    return result;
  }

 private:
  const std::vector<std::string>& patterns_;
  std::vector<bool> used_;
};

/// Regions with the same key are fused.
Index key_of(const Model& model, Index region, Grouping grouping) {
  if (grouping == Grouping::part) return region;
  return grouping == Grouping::material ? model.regions[region].material : 0;
}

std::string name_of(const Region& region, const Material* material, Grouping grouping) {
  if (grouping == Grouping::part) return region.name;
  if (grouping == Grouping::all) return "all";
  return material == nullptr ? "unknown" : material->name;
}

}  // namespace

std::string unmatched(std::string_view option, const std::string& pattern, const Model& model) {
  if (pattern.find('=') != std::string::npos)
    return fmt::format("{} '{}' matches no part or tag; 'info --json' lists them", option, pattern);
  std::vector<std::string_view> names;
  names.reserve(model.regions.size() + model.materials.size());
  for (const Region& region : model.regions) names.emplace_back(region.name);
  for (const Material& material : model.materials) names.emplace_back(material.name);
  const std::string hint = did_you_mean(pattern, names);
  return fmt::format("{} '{}' matches no part or material{}", option, pattern,
                     hint.empty() ? "; 'info' lists them" : hint);
}

Selection select_parts(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  Patterns only(options.only);
  Patterns exclude(options.exclude);
  const auto is_included = [&](const std::string& name, const Region* object) {
    return options.only.empty() || only.match(name, model, object);
  };

  Selection result{{}, std::vector<Index>(model.regions.size(), no_index), {}, {}, {}};
  if (options.grouping == Grouping::part) result.solids.reserve(model.regions.size());
  // Regions of no material have the last key.
  std::vector<Index> part_of_key(std::max(model.regions.size(), model.materials.size()) + 1,
                                 no_index);
  for (Index i = 0; i < model.regions.size(); ++i) {
    stop_if_asked();
    const Region& region = model.regions[i];
    const Material* material = model.material_of(region);
    result.is_excluded.push_back(exclude.match(region.name, model, &region));
    if (!is_included(region.name, &region) || result.is_excluded.back()) continue;
    if (material != nullptr && material->is_hole() && !options.keep_air) continue;
    const auto own = material == nullptr ? std::nullopt : std::optional(*material);
    Index& part = part_of_key[std::min<std::size_t>(key_of(model, i, options.grouping),
                                                    part_of_key.size() - 1)];
    if (part == no_index) {
      part = static_cast<Index>(result.solids.size());
      result.solids.push_back(
          {name_of(region, material, options.grouping), std::size_t{i} + 1, region.source, own});
      if (options.grouping == Grouping::part) result.solids.back().attributes = region.attributes;
    }
    if (result.solids[part].material != own) result.solids[part].material.reset();
    result.part_of_region[i] = part;
  }
  const auto choose = [&](const auto& items, std::vector<Index>& chosen) {
    for (Index i = 0; i < items.size(); ++i) {
      const Region* object =
          items[i].region == no_index ? nullptr : &model.regions[items[i].region];
      const bool is_excluded = exclude.match(items[i].name, model, object);
      if (is_included(items[i].name, object) && !is_excluded) chosen.push_back(i);
    }
  };
  choose(model.surfaces, result.surfaces);
  choose(model.drawings, result.drawings);

  const Diagnostics errors = only.complaints(Severity::error, "--only", model);
  if (!errors.empty()) throw InputError(errors);
  const Diagnostics warnings = exclude.complaints(Severity::warning, "--exclude", model);
  diagnostics.insert(diagnostics.end(), warnings.begin(), warnings.end());
  return result;
}

std::vector<std::string_view> names_without_volume(const Model& model, const Selection& selection) {
  std::vector<std::string_view> names;
  names.reserve(selection.surfaces.size() + selection.drawings.size());
  for (const Index surface : selection.surfaces) names.emplace_back(model.surfaces[surface].name);
  for (const Index drawing : selection.drawings) names.emplace_back(model.drawings[drawing].name);
  return names;
}

}  // namespace deckmesh
