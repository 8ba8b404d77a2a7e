#pragma once

#include "formats/common/input/source_text.h"
#include "formats/options.h"
#include "kernel/model.h"

namespace deckmesh::forbild::xcist {

/// Whether the text is a .ppm phantom: a list of MATLAB assignments.
bool has_assignments(std::string_view text);

/// Region i is object i + 1. Throws InputError.
Model read_assignments(const SourceText& source, const ReadOptions& options,
                       Diagnostics& diagnostics);

}  // namespace deckmesh::forbild::xcist
