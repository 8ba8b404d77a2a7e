#pragma once

#include <map>

#include "kernel/faceting/facet_section.h"

namespace deckmesh::dump {

/// A plant has few profiles and many sweeps, which share them.
class KnownSections {
 public:
  struct Entry {
    std::shared_ptr<const Section> section;
    /// Within the default angle, and to no tolerance.
    FacetedSection faceted;
  };

  /// The entry is valid until the next call.
  const Entry& find_or_add(Section section) {
    std::vector<double> key;
    for (const std::vector<Stroke>& outline : section) {
      key.push_back(static_cast<double>(outline.size()));
      for (const auto& [kind, end, controls, angle] : outline) {
        key.insert(key.end(), {static_cast<double>(kind), end.x, end.y, controls[0].x,
                               controls[0].y, controls[1].x, controls[1].y, angle});
      }
    }
    if (const auto known = entries_.find(key); known != entries_.end()) return known->second;
    if (entries_.size() == most_entries) entries_.clear();
    FacetedSection faceted = facet_section(section, {Bounds::infinity});
    return entries_[std::move(key)] = {std::make_shared<Section>(std::move(section)),
                                       std::move(faceted)};
  }

 private:
  /// Plates may each have an outline of their own.
  static constexpr std::size_t most_entries = 10'000;

  std::map<std::vector<double>, Entry> entries_;
};

}  // namespace deckmesh::dump
