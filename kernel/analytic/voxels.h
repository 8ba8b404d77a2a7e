#pragma once

#include <span>

#include "kernel/analytic/locator.h"
#include "kernel/analytic/palette.h"

namespace deckmesh {

/// Voxels along the world's axes. They are numbered with x running fastest, and z slowest.
struct VoxelGrid {
  /// The centre of the first.
  Vec3 origin;
  Vec3 spacing;
  std::array<std::size_t, 3> counts{};

  Bounds bounds() const {
    Bounds result{origin - spacing / 2, origin - spacing / 2};
    for (int axis = 0; axis < 3; ++axis)
      result.high[axis] += static_cast<double>(counts[axis]) * spacing[axis];
    return result;
  }
};

/// Samples the analytic model as `Locator` does, but a face on the samples counts on one side
/// alone. Only voxels near a surface are looked at one by one. The model must outlive it.
class Voxelizer {
 public:
  /// A point belongs to the last region that holds it. Each voxel is sampled
  /// `samples` times along each axis.
  Voxelizer(const Model& model, std::span<const Bounds> region_boxes, const VoxelGrid& grid,
            int samples);

  /// Fills whole rows of one layer, from `first_row` on. Any thread may call it.
  void fill(Palette& palette, std::size_t layer, std::size_t first_row,
            std::span<float> values) const;

 private:
  class Filler;

  const Model& model_;
  VoxelGrid grid_;
  int samples_;
  std::vector<Bounds> region_boxes_;
  BoxTree tree_;
  LocalExpressions expressions_;
};

}  // namespace deckmesh
