#include "converters/prepare.h"

#include <fmt/format.h>
#include <fnmatch.h>

#include <map>

#include "kernel/words.h"

namespace deckmesh {
namespace {

/// Patterns, and which of them have matched so far.
class Patterns {
 public:
  explicit Patterns(const std::vector<std::string>& patterns)
      : patterns_(patterns), used_(patterns.size()) {}

  bool match(const std::string& name, const Material* material) {
    bool any = false;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      const auto fits = [&](const std::string& text) {
        return patterns_[i] == text || fnmatch(patterns_[i].c_str(), text.c_str(), 0) == 0;
      };
      if (!fits(name) && (material == nullptr || !fits(material->name))) continue;
      used_[i] = true;
      any = true;
    }
    return any;
  }

  Diagnostics complaints(Severity severity, std::string_view option, const Model& model) const {
    Diagnostics result;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (used_[i]) continue;
      std::vector<std::string_view> names;
      for (const Region& region : model.regions) names.emplace_back(region.name);
      for (const Material& material : model.materials) names.emplace_back(material.name);
      const std::string hint = did_you_mean(patterns_[i], names);
      result.push_back(
          {severity, fmt::format("{} '{}' matches no part or material{}", option, patterns_[i],
                                 hint.empty() ? "; 'info' lists them" : hint)});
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

Selection select_parts(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  Patterns only(options.only);
  Patterns exclude(options.exclude);
  const auto is_included = [&](const std::string& name, const Material* material) {
    return options.only.empty() || only.match(name, material);
  };

  Selection result{{}, std::vector<Index>(model.regions.size(), no_index), {}, {}};
  std::map<Index, Index> part_of_key;
  for (Index i = 0; i < model.regions.size(); ++i) {
    const Region& region = model.regions[i];
    const Material* material = model.material_of(region);
    result.is_excluded.push_back(exclude.match(region.name, material));
    if (!is_included(region.name, material) || result.is_excluded.back()) continue;
    if (material != nullptr && material->is_hole() && !options.keep_air) continue;
    const auto own = material == nullptr ? std::nullopt : std::optional(*material);
    const auto [entry, is_new] = part_of_key.try_emplace(key_of(model, i, options.grouping),
                                                         static_cast<Index>(result.solids.size()));
    if (is_new) {
      result.solids.push_back(
          {name_of(region, material, options.grouping), std::size_t{i} + 1, region.source, own});
    }
    if (result.solids[entry->second].material != own) result.solids[entry->second].material.reset();
    result.part_of_region[i] = entry->second;
  }
  for (Index i = 0; i < model.surfaces.size(); ++i) {
    const bool is_excluded = exclude.match(model.surfaces[i].name, nullptr);
    if (is_included(model.surfaces[i].name, nullptr) && !is_excluded) result.surfaces.push_back(i);
  }

  const Diagnostics errors = only.complaints(Severity::error, "--only", model);
  if (!errors.empty()) throw InputError(errors);
  const Diagnostics warnings = exclude.complaints(Severity::warning, "--exclude", model);
  diagnostics.insert(diagnostics.end(), warnings.begin(), warnings.end());
  return result;
}

}  // namespace deckmesh
