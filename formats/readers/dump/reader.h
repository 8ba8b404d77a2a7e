#pragma once

#include "formats/common/input/source_text.h"
#include "formats/options.h"
#include "kernel/model.h"

// CADMATIC's 3D dump, as docs/plants.md describes it.
namespace deckmesh::dump {

bool recognises(std::string_view text);
Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh::dump
