#pragma once

#include <span>

#include "kernel/geometry/box_tree.h"
#include "kernel/model.h"

namespace deckmesh {

/// Voxels along the world's axes. They are numbered with x running fastest, and z slowest.
struct VoxelGrid {
  /// The centre of the first.
  Vec3 origin;
  Vec3 spacing;
  std::array<std::size_t, 3> counts{};
};

/// What a voxel gets whose samples differ.
enum class Blend { mean, commonest };

/// Samples the analytic model, with the very answers of `Locator`. Only voxels near a surface are
/// looked at one by one. The model must outlive it.
class Voxelizer {
 public:
  /// A point has the value of the last region that holds it, or else zero. Each voxel is sampled
  /// `samples` times along each axis.
  Voxelizer(const Model& model, std::span<const Bounds> region_boxes, const VoxelGrid& grid,
            std::vector<float> region_values, int samples, Blend blend);

  /// Fills whole rows of one layer, from `first_row` on. Any thread may call it.
  void fill(std::size_t layer, std::size_t first_row, std::span<float> values) const;

 private:
  class Filler;

  const Model& model_;
  VoxelGrid grid_;
  std::vector<float> region_values_;
  int samples_;
  Blend blend_;
  std::vector<Bounds> region_boxes_;
  BoxTree tree_;
};

}  // namespace deckmesh
