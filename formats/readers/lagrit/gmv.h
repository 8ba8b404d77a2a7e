#pragma once

#include "formats/readers/lagrit/mesh_object.h"

namespace deckmesh::lagrit {

/// The nodes and cells of a GMV file, in text or binary. Throws InputError.
MeshObject read_gmv(InputFile file);

}  // namespace deckmesh::lagrit
