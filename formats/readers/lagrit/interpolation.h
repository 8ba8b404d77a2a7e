#pragma once

#include "formats/readers/lagrit/mesh_object.h"

namespace deckmesh::lagrit {

/// The values that `interpolate` gives to the chosen nodes of `sink`. Throws CommandError for a
/// form that is not followed here.
std::vector<double> interpolated(const Command& command, const MeshObject& source,
                                 const MeshObject& sink, const std::vector<Index>& nodes);

}  // namespace deckmesh::lagrit
