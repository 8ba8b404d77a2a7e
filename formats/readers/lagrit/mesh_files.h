#pragma once

#include "formats/readers/lagrit/mesh_object.h"

// The files that a mesh object or a sheet may come from. Each function throws InputError.
namespace deckmesh::lagrit {

/// The file that field `i` names.
InputFile file_named(const SourceText& deck, const Command& command, std::size_t i);

/// `format` is LaGriT's word for it, or an extension. Nothing if it is not one that we read.
std::optional<MeshObject> read_mesh_file(InputFile file, const std::string& format);
/// A file that a `surface` names. Unless it is plainly of another format, it is LaGriT's grid file.
MeshObject read_sheet_file(InputFile file);

}  // namespace deckmesh::lagrit
