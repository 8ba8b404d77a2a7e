#pragma once

#include "formats/common/input/source_text.h"
#include "kernel/model.h"

namespace deckmesh {

/// Changes the model's materials as the rows `match,density,composition,name` of a table say.
/// Throws InputError for a faulty row, and warns of one that matches nothing.
void apply_materials_file(const SourceText& source, Model& model, Diagnostics& diagnostics);

}  // namespace deckmesh
