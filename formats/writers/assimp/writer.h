#pragma once

#include "formats/common/output/write_job.h"

namespace deckmesh {

void write_collada(const WriteJob& job, OutputFiles& files);
void write_fbx(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
