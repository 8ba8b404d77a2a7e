#pragma once

#include "kernel/rounding/facet_editor.h"
#include "kernel/rounding/grid.h"

namespace deckmesh {

/// If two facets lie in one plane to within `thickness`, makes a single layer of them and of all
/// that they run on into within that plane. Where two sheets face each other, both go. Returns
/// whether it has changed anything.
///
/// Joining such sheets edge by edge would make a new vertex wherever two of their diagonals pass,
/// and rounding those would make more.
bool flatten(Partition& partition, Grid& grid, FacetEditor& editor, Index first, Index second,
             double thickness);

}  // namespace deckmesh
