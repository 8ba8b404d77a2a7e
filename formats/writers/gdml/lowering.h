#pragma once

#include "formats/writers/gdml/solids.h"
#include "kernel/expression.h"

namespace deckmesh::gdml {

/// The solid of an expression with a bounded result, or nothing if that has no volume. The shapes
/// must be of kinds that GDML can express. `size` is that of the coordinates that they came from.
std::optional<Solid> solid_of(const Expression& expression, std::span<const Shape> shapes,
                              double size, Solids& solids);

}  // namespace deckmesh::gdml
