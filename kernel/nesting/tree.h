#pragma once

#include "kernel/nesting/judge.h"
#include "kernel/nesting/nesting.h"

namespace deckmesh {

/// In any doubt a region is cut rather than nested.
std::vector<NestedRegion> tree_of(const Judge& judge);

}  // namespace deckmesh
