#pragma once

#include "formats/common/output/shape_job.h"

namespace deckmesh::ifc {

/// Independent objects get true solids, and all else its mesh.
CadOutcome write(const WriteJob& job, const ShapeJob& shapes, OutputFiles& files);
void write_meshes(const WriteJob& job, OutputFiles& files);

}  // namespace deckmesh::ifc
