#pragma once

#include "formats/writers/gdml/solids.h"
#include "kernel/analytic/convex.h"

namespace deckmesh::gdml {

/// A solid that agrees with `walls` throughout `context`, or nothing if they take none of it away.
/// They must leave some of it.
///
/// A wall that takes nothing from the context is left out, so the solid reaches a little past it
/// there. That keeps a subtraction from leaving a skin where two faces coincide.
std::optional<Solid> convex_solid(std::vector<ConvexWall> walls, const Convex& context,
                                  Solids& solids);

}  // namespace deckmesh::gdml
