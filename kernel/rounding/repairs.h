#pragma once

#include <optional>

#include "kernel/rounding/facet_editor.h"
#include "kernel/rounding/grid.h"

// The steps of rounding, in their order.
namespace deckmesh {

/// Those that are not plainly fat. It also marks as crowded all that lie near one of them, or near
/// a close call.
std::vector<Index> find_slim_facets(Partition& partition, const Grid& grid, FacetEditor& editor);

/// Makes one vertex of those that have come to lie in one place.
void join_twins(Partition& partition, Grid& grid, FacetEditor& editor);

/// Removes the edges and facets that are too small to count, where that makes nothing worse.
void remove_slivers(Partition& partition, Grid& grid, FacetEditor& editor,
                    std::span<const Index> slim);

/// Joins facets that cross, at the corners and edges that have passed each other, until none is
/// flat and none crosses. Returns one that still does, if it gives up. `watched` says which facets
/// it has looked at: those that were close to others or have changed.
std::optional<Index> untangle(Partition& partition, Grid& grid, FacetEditor& editor,
                              std::vector<Index>& watched);

/// Rounding may have turned a thin layer inside out. This gives each space among the watched facets
/// to the last part that now winds around it, and leaves one facet of those that coincide.
void relabel(Partition& partition, FacetEditor& editor, std::span<const Index> watched);

}  // namespace deckmesh
