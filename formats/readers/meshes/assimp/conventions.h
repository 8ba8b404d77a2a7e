#pragma once

#include <assimp/scene.h>

#include "formats/readers/meshes/contents.h"

// The units and axes that Assimp leaves unsaid, or has changed.
namespace deckmesh::meshes {

struct Convention {
  std::optional<Unit> unit{};
  Unit usual_unit = millimetre;
  /// From the coordinates above the root node to the unit, with Z up.
  Frame map{};
  bool has_linear_colours = false;
};

/// `bytes` are what Assimp has read the scene from.
Convention convention_of(const aiScene& scene, std::string_view bytes);

}  // namespace deckmesh::meshes
