#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

/// AVS UCD, as LaGriT reads it: each interface once, with the regions on its two sides.
void write_avs(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
