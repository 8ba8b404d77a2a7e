#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

void write_ply(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
