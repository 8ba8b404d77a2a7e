#pragma once

#include "kernel/analytic/voxels.h"

namespace deckmesh {

/// Gives each voxel the exact share of its volume that each of some solids holds.
class VoxelShares {
 public:
  /// By region. The meshes are closed or empty, and do not overlap.
  VoxelShares(std::vector<Mesh> solids, const VoxelGrid& grid);

  /// As `Voxelizer::fill`, with shares in the place of samples.
  void fill(Palette& palette, std::size_t layer, std::size_t first_row,
            std::span<float> values) const;

 private:
  /// All in one, and in units of voxels from the grid's low corner.
  Mesh mesh_;
  /// By triangle.
  std::vector<Index> regions_;
  std::size_t width_;
  BoxTree tree_;
};

}  // namespace deckmesh
