#pragma once

#include "formats/common/input/source_text.h"
#include "formats/options.h"
#include "kernel/model.h"

namespace deckmesh::forbild {

/// Whether `text` looks like a FORBILD phantom.
bool recognises(std::string_view text);

/// Region i is object i + 1, also if it is empty or hidden. Throws InputError.
Model read(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);

/// The same two for XCIST's phantoms, of either form. One with FORBILD's syntax may look like both.
bool recognises_xcist(std::string_view text);
Model read_xcist(const SourceText& source, const ReadOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh::forbild
