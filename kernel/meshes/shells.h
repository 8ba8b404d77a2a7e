#pragma once

#include <vector>

#include "kernel/mesh.h"

// A shell is a set of triangles that edges join.
namespace deckmesh {

/// Makes the outermost shells of a closed mesh face outward; those within turn with them. Returns
/// whether any was turned.
bool turn_outward(Mesh& mesh);

/// Each outward shell of a solid, together with its cavities.
std::vector<Mesh> bodies_of(const Mesh& solid);

/// The middle of an edge that is not run through equally often both ways, or else any vertex.
Vec3 point_on_open_edge(const Mesh& mesh);

}  // namespace deckmesh
