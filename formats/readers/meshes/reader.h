#pragma once

#include "formats/common/input/source_text.h"
#include "formats/options.h"
#include "kernel/model.h"

// Ordinary mesh files, as docs/meshes.md describes them.
namespace deckmesh::meshes {

/// Those that are taken from a folder. Assimp knows more, such as ".xml", that other files have
/// too.
bool is_usual_extension(std::string_view extension);
bool knows_extension(const std::string& extension);
/// Whether its first bytes show it to be a mesh, whatever its name.
bool recognises(std::string_view bytes);
Model read(const InputFile& file, const ReadOptions& options, Diagnostics& diagnostics);
/// All its faces, placed and with Z up, but not mended and in the file's own unit.
Mesh read_triangles(const InputFile& file, Diagnostics& diagnostics);

}  // namespace deckmesh::meshes
