#pragma once

#include <map>

#include "kernel/faceting/scope.h"

namespace deckmesh {

/// The place of a region in a tree where a daughter lies wholly in its mother and replaces it
/// there, and nothing else overlaps.
struct NestedRegion {
  Index mother = no_index;
  /// The regions whose shapes are to be taken out of it, in rising order.
  std::vector<Index> cut_by{};
};

/// What later regions leave of one, by its facets.
struct Remnant {
  double volume = 0;
  double area = 0;
};

struct Nesting {
  /// Whether later regions leave something of each. Only those have a place in the tree.
  std::vector<bool> shows;
  std::vector<NestedRegion> tree;
  /// By region. It is absent for an object that meets no other.
  std::vector<std::optional<Remnant>> remnants;
  /// By shape, the polyhedra that stand in for the sheets.
  std::map<Index, Mesh> closed_sheets{};
};

Nesting nest_regions(const Scope& scope, Diagnostics& diagnostics);
/// The same for independent objects. It warns if any clash, as the earlier then loses space.
Nesting nest_objects(const Scope& scope, Diagnostics& diagnostics);

}  // namespace deckmesh
