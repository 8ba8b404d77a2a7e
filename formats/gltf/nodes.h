#pragma once

#include "formats/gltf/meshes.h"

namespace deckmesh::gltf {

/// A node for each part, in order, then one for each group, and last the root. The root carries
/// the distance from the origin, so that the nodes below it hold small numbers.
JsonList nodes_of(std::span<const Part> parts, std::string_view root_name, const Unit& unit,
                  Meshes& meshes);

}  // namespace deckmesh::gltf
