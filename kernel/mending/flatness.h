#pragma once

#include "kernel/mesh.h"

// Closed meshes that are only the two sides of a sheet.
namespace deckmesh {

/// `slack` is how far rounding may have moved its corners.
bool holds_no_volume(const Mesh& closed, double slack);
Mesh one_side_of(const Mesh& flat);

}  // namespace deckmesh
