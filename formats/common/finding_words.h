#pragma once

#include "kernel/finding.h"

namespace deckmesh {

/// Empty if there is no baseline.
inline std::string_view word_for(Status status) {
  constexpr std::array<std::string_view, 4> words{"", "new", "unchanged", "resolved"};
  return words[static_cast<std::size_t>(status)];
}

inline std::string message_with_advice(const Finding& finding) {
  return finding.advice.empty() ? finding.message : finding.message + "; " + finding.advice;
}

/// Those of one of its parts.
inline const std::vector<Tag>& tags_of(const Finding& finding, std::size_t part) {
  static const std::vector<Tag> none;
  return part < finding.attributes.size() && finding.attributes[part]
             ? finding.attributes[part]->tags
             : none;
}

}  // namespace deckmesh
