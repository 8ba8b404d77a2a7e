#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

/// VTK's XML grid: each interface once, with the numbers of the parts behind it and in front.
void write_vtu(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
