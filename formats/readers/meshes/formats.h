#pragma once

#include "formats/common/input/source_text.h"
#include "formats/readers/meshes/contents.h"

// The reader of each mesh format. All throw InputError.
namespace deckmesh::meshes {

/// Whether its size is just what its count of triangles asks for.
bool is_binary_stl(std::string_view bytes);
Contents read_stl(const InputFile& file);
Contents read_obj(const SourceText& source);
Contents read_ply(const InputFile& file);
Contents read_3mf(const InputFile& file);
/// Gives nothing for glTF 1, which is left to Assimp.
std::optional<Contents> read_gltf(const InputFile& file);

bool assimp_knows(const std::string& extension);
/// Assimp runs in a process of its own, since it crashes on some files.
Contents read_with_assimp(const InputFile& file);

}  // namespace deckmesh::meshes
