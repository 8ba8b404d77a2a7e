#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

/// TetGen's piecewise linear complex, with a point in each piece of each part, and in each cavity.
void write_poly(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
