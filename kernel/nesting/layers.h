#pragma once

#include <map>

#include "kernel/nesting/nesting.h"
#include "kernel/space/survey.h"

namespace deckmesh {

/// What the facets tell of how the regions of a model lie over each other.
struct Layers {
  struct Overlap {
    bool later_is_within = false;
    /// Whether it is deeper than the rounding of the file's numbers.
    bool is_clash = false;
  };

  /// Whether later regions leave something of each.
  std::vector<bool> shows;
  /// As in `Nesting`.
  std::vector<std::optional<Remnant>> remnants;
  /// By the earlier region and the later.
  std::map<std::pair<Index, Index>, Overlap> overlaps{};

  /// Says how many objects clash, if any do.
  void warn_of_clashes(const Model& model, Diagnostics& diagnostics) const;
};

Layers layers_in(const Survey& survey);

}  // namespace deckmesh
