#pragma once

#include "formats/options.h"
#include "formats/readers/meshes/contents.h"
#include "kernel/model.h"

namespace deckmesh::meshes {

/// Mends the meshes, and says what was done. Throws InputError.
Model model_of(Contents contents, const std::string& file, const ReadOptions& options,
               Diagnostics& diagnostics);

}  // namespace deckmesh::meshes
