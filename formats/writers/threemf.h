#pragma once

#include "formats/common/output/write_job.h"

// Assimp 5.2 writes 3MF with six digits and no names.
namespace deckmesh {

/// Throws InputError for a unit that 3MF does not have.
void write_3mf(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh
