#pragma once

#include <map>

#include "kernel/faceting/fineness.h"
#include "kernel/model.h"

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
  /// By the earlier region and the later.
  std::map<std::pair<Index, Index>, Overlap> overlaps{};
  /// By shape, the polyhedra that stood in for the sheets.
  std::map<Index, Mesh> closed_sheets{};

  /// Says how many objects clash, if any do.
  void warn_of_clashes(const Model& model, Diagnostics& diagnostics) const;
};

/// Regions that are not `present` are left out of it.
Layers layers_of(const Model& model, const std::vector<bool>& present, const Fineness& fineness,
                 const std::optional<Bounds>& crop, Diagnostics& diagnostics);

}  // namespace deckmesh
