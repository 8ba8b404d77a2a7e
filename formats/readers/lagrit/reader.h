#pragma once

#include "formats/common/input/source_text.h"
#include "formats/options.h"
#include "kernel/model.h"

namespace deckmesh::lagrit {

/// Whether `text` looks like a LaGriT deck.
bool recognises(std::string_view text);

/// Throws InputError.
Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh::lagrit
