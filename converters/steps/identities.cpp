#include "converters/steps/identities.h"

#include <fmt/format.h>

#include "formats/common/finding_words.h"
#include "formats/common/name_hash.h"
#include "formats/readers/dump/tags.h"
#include "kernel/analytic/analytic.h"
#include "kernel/support/buckets.h"
#include "kernel/support/parallel.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

std::string_view number_of(const Region& object) {
  return object.attributes ? dump::tag_value(object.attributes->tags, "obi") : "";
}

/// Coarse, so that the last digits of a point do not change the order of places.
Vec3 rough_place_of(const Finding& finding, double step) {
  const Vec3 point =
      finding.extent.empty() ? finding.point.value_or(Vec3{}) : finding.extent.centre();
  return {std::floor(point.x / step + 0.37), std::floor(point.y / step + 0.37),
          std::floor(point.z / step + 0.37)};
}

}  // namespace

std::string_view stem_of(std::string_view name) {
  while (true) {
    const std::size_t bar = name.find_last_not_of("0123456789");
    if (bar == std::string_view::npos || bar + 1 == name.size() || name[bar] != '_') return name;
    name = name.substr(0, bar);
  }
}

Identities::Identities(const Model& model) : model_(model), keys_(model.regions.size()) {
  for (Index i = 0; i < model.regions.size(); ++i) {
    by_name_.emplace(model.regions[i].name, i);
    const std::string_view number = number_of(model.regions[i]);
    if (!number.empty() && !by_number_.try_emplace(number, i).second) by_number_[number] = no_index;
  }
  const Buckets<const Surface*> surfaces(keys_.size(), [&](auto add) {
    for (const Surface& surface : model.surfaces) {
      if (surface.region != no_index) add(surface.region, &surface);
    }
  });
  parallel_for_many(keys_.size(),
                    [&](std::size_t i) { keys_[i] = key_of(static_cast<Index>(i), surfaces[i]); });
}

std::string Identities::key_of(Index object, std::span<const Surface* const> surfaces) const {
  const Region& region = model_.regions[object];
  const std::string_view number = number_of(region);
  if (!number.empty() && by_number_.at(number) == object) return fmt::format("obi {}", number);
  if (model_.language == "lagrit") return region.name;
  // A name may get a twin in the next revision, so the place counts too.
  Bounds box = bounds_of(region.expression, model_.shapes);
  for (const Surface* surface : surfaces) {
    if (const auto* set = std::get_if<FaceSet>(&surface->shape)) box.include(bounds_of(*set));
  }
  std::string key(stem_of(region.name));
  for (const Vec3& corner : {box.low, box.high})
    key += fmt::format(" {:.9g} {:.9g} {:.9g}", corner.x + 0.0, corner.y + 0.0, corner.z + 0.0);
  return digest_of(key);
}

std::vector<Index> Identities::objects_in(const Finding& finding) const {
  std::vector<Index> objects;
  objects.reserve(finding.parts.size());
  for (const std::string& name : finding.parts) {
    const auto found = by_name_.find(name);
    objects.push_back(found == by_name_.end() ? no_index : found->second);
  }
  return objects;
}

std::vector<Index> Identities::objects_now_in(const Finding& old) const {
  std::vector<Index> objects = objects_in(old);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const std::string_view number = dump::tag_value(tags_of(old, i), "obi");
    if (number.empty()) continue;
    const auto found = by_number_.find(number);
    if (found == by_number_.end() || found->second != no_index)
      objects[i] = found == by_number_.end() ? no_index : found->second;
  }
  return objects;
}

std::string Identities::key_of(Finding& finding) const {
  // It names every object, so any change to the model would change its key.
  if (finding.rule == "disconnected") return finding.rule;
  std::vector<std::string_view> keys;
  for (const Index object : objects_in(finding)) {
    keys.emplace_back(keys_.at(object));
    finding.attributes.push_back(model_.regions[object].attributes);
  }
  std::ranges::sort(keys);
  return fmt::format("{}\n{}", finding.rule, fmt::join(keys, "\n"));
}

void Identities::name(std::vector<Finding>& findings) const {
  parallel_for_many(findings.size(),
                    [&](std::size_t i) { findings[i].id = digest_of(key_of(findings[i])); });
  // Several places between the same objects are numbered by where they lie.
  std::unordered_map<std::string_view, Index> counts(findings.size());
  for (const Finding& finding : findings) ++counts[finding.id];
  std::vector<Finding*> order;
  for (Finding& finding : findings) {
    if (counts[finding.id] > 1) order.push_back(&finding);
  }
  std::ranges::stable_sort(order, {}, &Finding::id);
  for (auto first = order.begin(), last = first; first != order.end(); first = last) {
    last = std::find_if(first, order.end(),
                        [&](const Finding* own) { return own->id != (*first)->id; });
    Bounds all;
    for (auto own = first; own != last; ++own) all.include((*own)->point.value_or(Vec3{}));
    const double step = std::ldexp(1.0, std::ilogb(all.diagonal() + smallest_size) - 10);
    std::ranges::stable_sort(first, last, {},
                             [&](const Finding* own) { return rough_place_of(*own, step); });
    for (auto own = first; own != last; ++own)
      (*own)->id = digest_of(fmt::format("{} {} of {}", (*own)->id, own - first, last - first));
  }
}

}  // namespace deckmesh
