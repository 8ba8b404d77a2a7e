#pragma once

#include <string_view>

#include "formats/readers/meshes/contents.h"

namespace deckmesh::meshes::gltf {

/// The triangles in data that Draco has compressed, whose attribute `positions` holds the vertices.
/// Throws InputError.
Mesh decode_draco(std::string_view bytes, std::size_t positions);

}  // namespace deckmesh::meshes::gltf
