#pragma once

#include "kernel/mesh.h"

namespace deckmesh {

/// Opens a solid where it touches itself along an edge, so that every edge has two triangles. Each
/// wedge of the solid at such an edge gets a vertex of its own in the middle, drawn back into the
/// wedge by at most `gap`. The solid only shrinks.
void open_touching_edges(Mesh& solid, double gap);

}  // namespace deckmesh
