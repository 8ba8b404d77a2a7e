#pragma once

#include <functional>
#include <memory>

#include "kernel/detail/fineness.h"
#include "kernel/detail/true_face.h"

namespace deckmesh {

/// The true faces of a shape, and wires over its curved faces and along its edges. A sphere has no
/// wires, as its centre tells where to look.
struct Skeleton {
  /// The faces of a tube or a sweep start with its two ends.
  std::vector<TrueFace> faces;
  /// Surfaces that only serve to define rims.
  std::vector<std::unique_ptr<TrueFace>> guides;
  std::vector<Wire> wires;
};

/// A half-space ends at `extent`. Of a mesh, only the triangles whose boxes are `wanted` are taken.
/// The shape is no sheet.
Skeleton skeleton_of(const Shape& shape, Index number, const Bounds& extent,
                     const Fineness& fineness, const std::function<bool(const Bounds&)>& wanted);

}  // namespace deckmesh
