#pragma once

#include "kernel/detail/fineness.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/model.h"
#include "kernel/proximity/chunk.h"
#include "kernel/proximity/mesh_cells.h"
#include "kernel/support/lazy.h"

namespace deckmesh::proximity {

/// An independent object with its open surfaces, as chunks. Any thread may ask it.
class Body {
 public:
  /// A mesh whose triangles are chunks.
  struct Shell {
    FaceSet set;
    Index entity = no_index;
    Vec3 slack{};
    Chunk::Role role = Chunk::Role::sheet;
    /// As in `Plate`.
    double thickness = 0;
    /// The number of its first triangle among the chunks.
    Index first = 0;
    /// Of a skin, a corner in each of its pieces.
    std::vector<Vec3> landmarks{};
  };

  Body() = default;
  /// The model must outlive it. Only a sweep that has no closed form is faceted.
  Body(const Model& model, Index object, std::span<const Surface* const> surfaces,
       const Fineness& fineness);

  const Model& model() const { return *model_; }
  const Bounds& box() const { return box_; }
  /// The greatest along any axis.
  double slack() const { return slack_; }
  /// They are numbered from 0, and the triangles of the shells after them.
  std::span<const Chunk> solids() const { return solids_; }
  std::span<const Shell> shells() const { return shells_; }
  Chunk chunk(Index number) const;
  /// Null for a solid chunk.
  const Plate* triangle(Index chunk) const;
  const BoxTree& tree() const;

  /// Whether a point is inside one of its true solids.
  bool holds(const Vec3& point) const;
  /// Whether only the exact kernel can tell what a mesh of it holds.
  bool is_intricate() const { return is_intricate_; }
  bool has_several_entities() const {
    return !solids_.empty() && solids_.front().entity != solids_.back().entity;
  }
  bool has_sheets() const {
    return std::ranges::count(shells_, Chunk::Role::sheet, &Shell::role) > 0;
  }

 private:
  void add_entity(Index entity, const Fineness& fineness);
  void add_face_set(const FaceSet& set, Index entity, const Vec3& slack);
  void add_shell(Shell shell);
  const std::vector<Plate>& plates() const;

  const Model* model_ = nullptr;
  std::vector<Chunk> solids_;
  /// What `Polygonal` chunks refer to. Moving these leaves their arrays in place.
  std::vector<MeshCell> cells_;
  std::vector<Shell> shells_;
  Bounds box_;
  double slack_ = 0;
  bool is_intricate_ = false;
  // Most meshes have no neighbour, and never need these.
  Lazy<std::vector<Plate>> plates_;
  Lazy<BoxTree> tree_;
};

}  // namespace deckmesh::proximity
