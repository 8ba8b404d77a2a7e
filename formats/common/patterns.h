#pragma once

#include <fnmatch.h>

#include "kernel/model.h"
#include "kernel/support/words.h"

namespace deckmesh {

/// Whether a shell pattern matches a name, or is that name with all its brackets and stars.
inline bool fits(const std::string& pattern, const std::string& name) {
  return pattern == name || fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
}

/// Whether it is `TAG=GLOB`, and fits a value of that tag.
inline bool fits_tag(const std::string& pattern, const std::vector<Tag>& tags) {
  const std::size_t sign = pattern.find('=');
  return sign != std::string::npos && std::ranges::any_of(tags, [&](const Tag& tag) {
           return same_word(tag.key, std::string_view(pattern).substr(0, sign)) &&
                  fits(pattern.substr(sign + 1), tag.value);
         });
}

/// Whether it fits the name of a region, of its material or of one of its groups, or else a tag.
inline bool goes_by(const std::string& pattern, const Region& region, const Model& model) {
  const Material* material = model.material_of(region);
  const auto fits_group = [&](const std::string& group) { return fits(pattern, group); };
  const auto fits_material = [&](const std::string& name) {
    return !name.empty() && (fits(pattern, name) || same_word(pattern, name));
  };
  return fits(pattern, region.name) ||
         (material != nullptr &&
          (fits_material(material->name) || fits_material(material->given_name))) ||
         (region.attributes && (std::ranges::any_of(region.attributes->groups, fits_group) ||
                                fits_tag(pattern, region.attributes->tags)));
}

}  // namespace deckmesh
