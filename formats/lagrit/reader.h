#pragma once

#include "formats/options.h"
#include "formats/source_text.h"
#include "kernel/model.h"

namespace deckmesh::lagrit {

/// Whether `text` looks like a LaGriT deck.
bool recognises(std::string_view text);

/// Throws InputError.
Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh::lagrit
