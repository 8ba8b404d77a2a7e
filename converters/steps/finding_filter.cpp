#include "converters/steps/finding_filter.h"

#include <fmt/format.h>

#include <unordered_map>

#include "formats/common/patterns.h"
#include "formats/readers/dump/tags.h"

namespace deckmesh {
namespace {

std::vector<bool> set_of(const std::string& pattern, const Model& model) {
  std::vector<bool> set;
  set.reserve(model.regions.size());
  for (const Region& region : model.regions) set.push_back(goes_by(pattern, region, model));
  if (std::ranges::count(set, true) == 0) throw InputError(unmatched("--between", pattern, model));
  return set;
}

/// Three more words serve as tags, for the files that have none.
std::string_view value_of(const Region& region, std::string_view key, const Model& model) {
  const std::string_view tagged =
      region.attributes ? dump::tag_value(region.attributes->tags, key) : "";
  if (!tagged.empty()) return tagged;
  if (key == "name") return region.name;
  if (key == "material" && region.material != no_index)
    return model.materials[region.material].name;
  if (key == "group" && region.attributes && !region.attributes->groups.empty())
    return region.attributes->groups.back();
  return {};
}

/// The first stretch of the text that fits, and the shortest from there. It is empty if none does.
std::string_view stretch_that_fits(const std::string& pattern, std::string_view text) {
  const std::string whole(text);
  const std::string open_ended = pattern + '*';
  for (std::size_t start = 0; start < whole.size(); ++start) {
    if (fnmatch(open_ended.c_str(), &whole[start], 0) != 0) continue;
    if (pattern.ends_with('*')) return text.substr(start);
    for (std::size_t size = 1; start + size <= whole.size(); ++size) {
      if (fits(pattern, whole.substr(start, size))) return text.substr(start, size);
    }
  }
  return {};
}

std::vector<Index> values_for(const std::string& rule, const Model& model,
                              Diagnostics& diagnostics) {
  const std::size_t sign = rule.find('=');
  const std::string key = rule.substr(0, sign);
  std::unordered_map<std::string_view, Index> numbers;
  std::vector<Index> values;
  values.reserve(model.regions.size());
  for (const Region& region : model.regions) {
    std::string_view value = value_of(region, key, model);
    if (sign != std::string::npos) value = stretch_that_fits(rule.substr(sign + 1), value);
    values.push_back(value.empty() ? no_index
                                   : numbers.try_emplace(value, numbers.size()).first->second);
  }
  if (numbers.empty())
    diagnostics.push_back(
        {Severity::warning,
         fmt::format("--ignore-same '{}' matches no tag; 'info --json' lists them", rule)});
  return values;
}

bool is_about_a_pair(const Finding& finding) {
  return finding.parts.size() == 2 &&
         (finding.rule == "overlap" || finding.rule == "clearance" || finding.rule == "undecided");
}

}  // namespace

FindingFilter::FindingFilter(const Prepared& prepared, const MeshOptions& options,
                             const CheckOptions& clashes, Diagnostics& diagnostics)
    : prepared_(prepared), options_(options), clashes_(clashes) {
  for (const auto& [first, second] : clashes.between)
    sets_.push_back({set_of(first, prepared.given), set_of(second, prepared.given)});
  for (const std::string& rule : clashes.ignore_same)
    values_.push_back(values_for(rule, prepared.given, diagnostics));
}

bool FindingFilter::compares(Index first, Index second) const {
  const auto spans = [&](const std::array<std::vector<bool>, 2>& sets) {
    return (sets[0][first] && sets[1][second]) || (sets[0][second] && sets[1][first]);
  };
  const auto agree = [&](const std::vector<Index>& values) {
    return values[first] != no_index && values[first] == values[second];
  };
  return (options_.only.empty() || prepared_.is_selected(first) || prepared_.is_selected(second)) &&
         (sets_.empty() || std::ranges::any_of(sets_, spans)) &&
         std::ranges::none_of(values_, agree);
}

bool FindingFilter::keeps(const Finding& finding, std::span<const Index> objects) const {
  if (is_about_a_pair(finding)) return compares(objects[0], objects[1]);
  if (options_.only.empty() && sets_.empty()) return true;
  return std::ranges::any_of(objects, [&](Index object) {
    const auto holds = [&](const auto& sets) { return sets[0][object] || sets[1][object]; };
    return (options_.only.empty() || prepared_.is_selected(object)) &&
           (sets_.empty() || std::ranges::any_of(sets_, holds));
  });
}

bool FindingFilter::would_find(const Finding& old, std::span<const Index> objects) const {
  if ((old.distance && *old.distance >= clashes_.clearance.value_or(0)) ||
      (old.depth && *old.depth < clashes_.min_depth && !old.is_through) ||
      (old.point && !prepared_.keeps(*old.point)))
    return false;
  if (std::ranges::count(objects, no_index) != 0) return true;
  return keeps(old, objects) && std::ranges::none_of(objects, [&](Index object) {
           return prepared_.selection.is_excluded[object];
         });
}

}  // namespace deckmesh
