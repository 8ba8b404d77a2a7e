#pragma once

#include <span>

#include "kernel/part.h"

namespace deckmesh {

/// A system, a pipeline or the like, with what is directly in it.
struct PartGroup {
  std::string name;
  std::vector<PartGroup> groups{};
  std::vector<std::size_t> parts{};

  /// A node for one part that bears its name already would say nothing.
  bool is_needless(std::span<const Part> all) const {
    return groups.empty() && parts.size() == 1 && all[parts[0]].name.starts_with(name);
  }
};

/// The root is named after the deck. There must be a part.
PartGroup tree_of(std::span<const Part> parts);

}  // namespace deckmesh
