#pragma once

#include "converters/steps/partitioned_solids.h"

namespace deckmesh {

/// Facets each selected object by itself. Only a crop or a grouping costs booleans, unless the
/// format cannot hold overlaps.
Solids object_solids(Prepared& prepared, const SolidsJob& job);

}  // namespace deckmesh
