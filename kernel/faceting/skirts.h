#pragma once

#include <vector>

#include "kernel/analytic/sheet_surface.h"

// Ways to carry a sheet on past its rim, until it has left a box. Each returns the sheet's
// triangles followed by those of the skirt, which may cross each other if the way does not suit the
// sheet.
namespace deckmesh {

struct RimEdge {
  Index from;
  Index to;
  Index triangle;
};
using RimLoops = std::vector<std::vector<RimEdge>>;

/// The loops of edges that have a triangle on one side only. Absent if neighbours face opposite
/// ways, or more than two triangles share an edge.
std::optional<RimLoops> rim_of(const SheetSurface& sheet);

/// Each rim triangle goes on in its own plane. That is just what the nearest-point rule gives, as
/// long as the strips do not run into each other.
Mesh with_tangent_skirt(const SheetSurface& sheet, const RimLoops& rim, const Bounds& box);

/// For a sheet like a terrain, however rough: rays spread from its middle as seen from above, and
/// their heights are found from the nearest-point rule. Holes are filled.
Mesh with_radial_skirt(const SheetSurface& sheet, const RimLoops& rim, const Bounds& box);

}  // namespace deckmesh
