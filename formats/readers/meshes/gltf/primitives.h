#pragma once

#include "formats/readers/meshes/contents.h"
#include "formats/readers/meshes/gltf/document.h"

namespace deckmesh::meshes::gltf {

/// A mesh with its morph targets at these weights. Adds to `lost` as `Contents::lost` asks. Throws
/// InputError.
Form form_of(Document& document, const Json& mesh, const std::vector<double>& weights,
             std::set<std::string>& lost);

}  // namespace deckmesh::meshes::gltf
