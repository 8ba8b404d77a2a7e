#pragma once

#include "converters/steps/prepare.h"
#include "formats/common/output/capabilities.h"

namespace deckmesh {

/// `assemble` for a format. What the format cannot hold is left out with a warning.
Assembly assemble_for(const Capabilities& format, Prepared prepared, const MeshOptions& options,
                      Diagnostics& diagnostics);

/// One part for each colour, in the order in which they first come.
std::vector<Part> merged(std::vector<Part> parts);

}  // namespace deckmesh
