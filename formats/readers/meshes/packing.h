#pragma once

#include "formats/readers/meshes/contents.h"

// Contents as bytes, to pass them between two processes of one program. They are never stored.
namespace deckmesh::meshes {

std::string packed(Contents contents);
/// Gives nothing if the bytes are cut short.
std::optional<Contents> unpacked(std::string_view bytes);

}  // namespace deckmesh::meshes
