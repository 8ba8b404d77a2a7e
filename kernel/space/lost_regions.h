#pragma once

#include "kernel/faceting/scene.h"

namespace deckmesh {

/// A region with no facets may be a sliver between three or more shapes, which no two of them show.
/// This has the maker look around those that are `absent`, and returns whether its next scene will
/// have something of one.
bool look_for_lost_regions(const Scope& scope, std::span<const Index> absent, SceneMaker& maker);

}  // namespace deckmesh
