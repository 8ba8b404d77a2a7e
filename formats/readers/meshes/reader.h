#pragma once

#include "formats/common/input/source_text.h"
#include "formats/options.h"
#include "kernel/model.h"

// Ordinary mesh files, as docs/meshes.md describes them.
namespace deckmesh::assimp {

bool knows_extension(const std::string& extension);
Model read(const InputFile& file, const ReadOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh::assimp
