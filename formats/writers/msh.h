#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

/// Gmsh 4.1, with each interface once in a physical surface "back|front". The volumes are declared
/// in `NAME.msh.geo` beside it: Gmsh does not fill those of a mesh file, and they would get in the
/// way.
void write_msh(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
