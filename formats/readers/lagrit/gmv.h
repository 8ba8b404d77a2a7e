#pragma once

#include "formats/readers/lagrit/mesh_object.h"

namespace deckmesh::lagrit {

bool is_binary_gmv(const InputFile& file);

/// The nodes and cells of a GMV file. Both throw InputError.
MeshObject read_binary_gmv(const InputFile& file);
MeshObject read_gmv(const SourceText& source);

}  // namespace deckmesh::lagrit
