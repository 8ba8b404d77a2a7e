#pragma once

#include <optional>

#include "kernel/expression.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/support/lazy.h"

namespace deckmesh {

/// The triangles of a face set, which all its placements share.
class FaceMesh {
 public:
  /// What mending has found out about a solid.
  struct Record {
    /// Whether it is known not to cross itself.
    bool is_sound = false;
    /// Where it did before it was mended.
    std::optional<Vec3> crossing{};
  };

  explicit FaceMesh(Mesh mesh) : mesh_(std::move(mesh)), bounds_(bounds_of(mesh_)) {}
  FaceMesh(Mesh mesh, const Record& record) : FaceMesh(std::move(mesh)) { record_ = record; }

  const Mesh& mesh() const { return mesh_; }
  const Record& record() const { return record_; }
  const Bounds& bounds() const { return bounds_; }

  /// The mesh must be closed. What it winds around at all, either way, is inside. Any thread may
  /// call this.
  Side side_of(const Vec3& point) const;

 private:
  Mesh mesh_;
  Bounds bounds_;
  Record record_;
  /// Built on first use, as most face sets are only ever written.
  Lazy<BoxTree> tree_;
};

}  // namespace deckmesh
