#pragma once

#include "formats/writers/gdml/solids.h"
#include "kernel/analytic/convex.h"

namespace deckmesh::gdml {

/// Whether tubes and extrusions can make up the sweep. They cannot if it has a Bézier curve, if its
/// curves cross, or if an arc runs into a notch.
bool is_analytic(const Sweep& sweep);

/// A solid that agrees with the sweep throughout `context`.
Solid sweep_solid(const Sweep& sweep, const Convex& context, Solids& solids);

}  // namespace deckmesh::gdml
