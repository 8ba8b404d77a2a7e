#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

/// An `o` for each part, with doubles that read back exactly, and a `.mtl` file beside it.
void write_obj(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
