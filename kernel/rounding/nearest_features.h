#pragma once

#include "kernel/rounding/grid.h"

namespace deckmesh {

/// How close two triangles come, in each way that they do not touch already. One triangle may be
/// given twice.
struct NearestFeatures {
  struct Pair {
    double distance = Bounds::infinity;
    std::array<Index, 4> vertices{};
    Vec3 middle{};
  };

  NearestFeatures(const Grid& grid, const Triangle& first, const Triangle& second);

  /// Two corners.
  Pair corners;
  /// A corner, and the ends of an edge that it lies beside.
  Pair corner_and_edge;
  /// A corner, and 0 or 1 for the triangle that it lies over.
  Pair corner_and_face;
  /// The ends of two edges that pass each other at `middle`.
  Pair edges;
};

}  // namespace deckmesh
