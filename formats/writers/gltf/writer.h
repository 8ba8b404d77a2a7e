#pragma once

#include "formats/common/output/write_job.h"

// glTF 2.0, with Y up. The parts must come as forms.
namespace deckmesh {

void write_glb(const WriteJob& job, OutputFiles& files);
/// One text file, with the numbers in it as base64.
void write_gltf(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
