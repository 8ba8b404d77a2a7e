#pragma once

#include "formats/common/output/shape_job.h"

namespace deckmesh::step {

/// Both throw InputError rather than leave out a part of which no sound solid can be made.
CadOutcome write(const WriteJob& job, const ShapeJob& shapes, OutputFiles& files);
void write_meshes(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh::step
