#pragma once

#include "kernel/arrangement/solid.h"

namespace deckmesh {

/// Whether a solid holds the points just beside a given point, along a world axis.
struct Beside {
  bool above = false;
  bool below = false;
  /// Whether the point itself is on the surface.
  bool on = false;
  bool on_end = false;
};

/// `point` must not be on an edge of the solid, nor on a face that runs along `axis`.
Beside look_beside(const Solid& solid, const exact::Point& point, int axis);

}  // namespace deckmesh
