#pragma once

#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// A loop of open edges that meets no vertex twice. It runs as the outline of its cap would.
using OpenRim = std::vector<Vec3>;

/// Between them they have each open edge, as often as it lacks a triangle.
std::vector<OpenRim> open_rims_of(const Mesh& mesh);

double way_round(const OpenRim& rim);

}  // namespace deckmesh
