#pragma once

#include "formats/readers/lagrit/mesh_object.h"

// The commands that shape a mesh object. Each throws CommandError for a form that is not followed
// here.
namespace deckmesh::lagrit {

/// `createpts`, `rz`, `rzbrick`, `quadxy` and `quadxyz`, in the coordinates of `frame`.
void create_points(const Command& command, const Frame& frame, MeshObject& mesh);
void translate(const Command& command, MeshObject& mesh);
void scale(const Command& command, MeshObject& mesh);
void rotate(const Command& command, MeshObject& mesh);
/// `rotatept`, which is no rigid turn: it adds to each node's two angles about a centre.
void add_to_angles(const Command& command, MeshObject& mesh);

MeshObject triangulate(const Command& command, MeshObject mesh);
MeshObject extrude(const Command& command, const MeshObject& mesh);
MeshObject offset(const Command& command, MeshObject mesh);

/// The nodes that the three fields from `first` on select.
std::vector<Index> select_nodes(const Command& command, std::size_t first, const MeshObject& mesh);

/// Says that a command, or its form at field `i`, is not followed here.
[[noreturn]] void refuse(const Command& command, std::size_t i = 0);

}  // namespace deckmesh::lagrit
