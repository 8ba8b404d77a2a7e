#pragma once

#include "formats/readers/lagrit/mesh_object.h"

// Files that hold a grid of points or heights. Each function throws InputError.
namespace deckmesh::lagrit {

/// `nx ny`, then the nodes with the first index fastest.
MeshObject read_grid(const SourceText& source);
/// The quads face up. Those with a corner that has no height are left out.
MeshObject read_zmap(const SourceText& source);
/// `read/sheetij`.
MeshObject read_heights(const Command& command, const InputFile& file);

}  // namespace deckmesh::lagrit
