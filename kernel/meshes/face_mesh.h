#pragma once

#include "kernel/expression.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/support/lazy.h"

namespace deckmesh {

/// The triangles of a face set, which all its placements share.
class FaceMesh {
 public:
  explicit FaceMesh(Mesh mesh) : mesh_(std::move(mesh)), bounds_(bounds_of(mesh_)) {}

  const Mesh& mesh() const { return mesh_; }
  const Bounds& bounds() const { return bounds_; }

  /// The mesh must be closed. What it winds around at all, either way, is inside. Any thread may
  /// call this.
  Side side_of(const Vec3& point) const;

 private:
  Mesh mesh_;
  Bounds bounds_;
  /// Built on first use, as most face sets are only ever written.
  Lazy<BoxTree> tree_;
};

}  // namespace deckmesh
