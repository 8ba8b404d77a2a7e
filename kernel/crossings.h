#pragma once

#include <optional>

#include "kernel/mesh.h"

namespace deckmesh {

/// A triangle that is flat, or that meets another anywhere but at their common corners and edges,
/// by an exact test. Only triangles from `first` on are tried, each against all.
std::optional<Index> find_crossing(const Mesh& mesh, Index first = 0);

}  // namespace deckmesh
