#pragma once

#include "formats/readers/lagrit/meshes.h"
#include "kernel/shapes.h"

namespace deckmesh::lagrit {

struct SurfaceShape {
  /// The side that `lt` means. Absent for a plane that the program takes all of space to be on.
  std::optional<Shape> shape;
  /// Whether it is `reflect` or `free`.
  bool is_outer_boundary = false;
  /// Around the points that define it.
  Bounds anchors;
};

/// Reads `surface/NAME/BOUNDARY/TYPE/...` in the coordinates of `frame`. Throws InputError.
SurfaceShape read_surface(const Command& command, const Frame& frame, const Meshes& meshes);

/// The shape of `surface/NAME/BOUNDARY/tabular/...`.
Revolution read_tabular(const Command& command, const Frame& frame);

}  // namespace deckmesh::lagrit
