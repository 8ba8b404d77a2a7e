#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

/// Binary STL has all parts in one list of triangles. ASCII STL has a named `solid` for each.
void write_stl(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
