#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/diagnostics.h"
#include "kernel/material.h"
#include "kernel/mesh.h"
#include "kernel/units.h"

namespace deckmesh {

/// One named mesh of the output.
struct Part {
  std::string name;
  /// The number of its object in the deck, from 1. A fused part has that of its first object.
  std::size_t object = 0;
  SourceLocation source;
  /// Absent if the deck gives none, or if the part is fused from several.
  std::optional<Material> material;
  /// A solid is closed and faces outward. Any other part is a surface without volume.
  bool is_solid = true;
  Mesh mesh{};
};

/// Parts that do not overlap. Where two meet, they have the same triangles.
struct Assembly {
  /// Of the coordinates and the tolerance.
  Unit unit;
  double tolerance = 0;
  std::vector<Part> parts;
};

}  // namespace deckmesh
