#pragma once

#include "converters/steps/prepare.h"
#include "kernel/brep/lots.h"

namespace deckmesh {

/// As `Layout::lots`. The entities of a part that overlap are one body, and with `--by` so are
/// those that touch.
std::vector<brep::Lot> object_lots(const Prepared& prepared, const MeshOptions& options);

}  // namespace deckmesh
