#pragma once

#include "kernel/mesh.h"
#include "kernel/precision.h"

namespace deckmesh {

/// Draws a solid back from where it touches itself along an edge or at a point, by a few steps of
/// the precision and no more than `reach`. Returns false, and leaves it as it was, if no such gap
/// parts it without making triangles cross.
bool make_manifold(Mesh& solid, Precision precision, double reach);

}  // namespace deckmesh
