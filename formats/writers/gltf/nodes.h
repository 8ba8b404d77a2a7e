#pragma once

#include "formats/common/output/output_files.h"
#include "formats/writers/gltf/meshes.h"

namespace deckmesh::gltf {

/// Writes a node for each part, in order, then one for each group, and last the root, whose number
/// it returns. The root carries the distance from the origin, so that the nodes below it hold small
/// numbers.
std::size_t write_nodes(std::span<const Part> parts, const Unit& unit, Meshes& meshes, Output& out);

}  // namespace deckmesh::gltf
