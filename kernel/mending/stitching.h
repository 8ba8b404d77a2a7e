#pragma once

#include "kernel/mesh.h"

// Steps that join the open edges of a mesh. Each takes one that has no two vertices in one place.
namespace deckmesh {

enum class Joins { anywhere, across_components };

/// Joins the ends of open edges that lie within `reach` of each other. Returns how far the furthest
/// has moved.
double join_open_corners(Mesh& mesh, double reach, Joins joins = Joins::anywhere);

/// Splits open edges at the ends of others that lie on them, within `slack`. Returns whether there
/// were any.
bool close_junctions(Mesh& mesh, double slack);

/// Makes neighbours agree where an edge has just two; the greater area keeps its sense. Returns
/// whether any triangle was turned.
bool turn_to_agree(Mesh& mesh);

/// A blade is two triangles that lie face to face, and stand on a surface that is whole without
/// them.
Mesh without_blades(const Mesh& mesh);

/// Keeps the first of the triangles that have the same corners.
Mesh without_repeats(const Mesh& mesh);

}  // namespace deckmesh
