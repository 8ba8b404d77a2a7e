#pragma once

#include <optional>

#include "kernel/geometry/box_tree.h"
#include "kernel/shapes.h"
#include "kernel/support/buckets.h"
#include "kernel/support/lazy.h"

namespace deckmesh {

/// Triangles that split all of space, also past their rim. A point is behind them if it is behind
/// the normal at their nearest point; on an edge or a vertex, that is the mean of the normals
/// there.
class SheetSurface {
 public:
  /// Vertices in one place are joined. There must be a triangle, and none may be flat.
  explicit SheetSurface(const Mesh& mesh);

  const Mesh& mesh() const { return mesh_; }
  Vec3 normal(Index triangle) const;
  /// Each triangle at the vertex counts by its angle there.
  Vec3 vertex_normal(Index vertex) const;

  /// Negative behind.
  double signed_distance(const Vec3& point) const;
  /// The same, but no further than the sign is sure to hold. It can jump where the rim is nearest.
  double clearance(const Vec3& point) const;
  /// Finite only for a closed sheet that faces outward.
  const Bounds& bounds_behind() const { return bounds_behind_; }
  /// The same space, if the sheet is flat but for the rounding of a file.
  std::optional<HalfSpace> as_half_space() const;

  /// The triangles that have an edge from a to b.
  std::vector<Index> triangles_along(Index a, Index b) const;

 private:
  /// The edges that do not lie between just two triangles that agree.
  struct Border {
    std::vector<std::pair<Index, Index>> edges;
    BoxTree tree;
  };

  Mesh mesh_;
  BoxTree tree_;
  Lazy<Border> border_;
  Buckets<Index> triangles_at_;
  Bounds bounds_behind_;
};

}  // namespace deckmesh
