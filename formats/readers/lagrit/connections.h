#pragma once

#include "formats/readers/lagrit/mesh_object.h"

// The commands that join nodes into elements, or meshes into one. Each throws CommandError for a
// form that is not followed here.
namespace deckmesh::lagrit {

/// `connect`, for a mesh of triangles.
void connect(const Command& command, MeshObject& mesh);
/// `triangulate`: the nodes are the corners of a flat polygon.
void fill_outline(const Command& command, MeshObject& mesh);
/// `addmesh/merge`.
MeshObject merged(MeshObject first, const MeshObject& second);
/// `extract/surfmesh`: the skin of a volume, or the rim of a surface.
MeshObject boundary_of(const Command& command, const MeshObject& mesh);

}  // namespace deckmesh::lagrit
