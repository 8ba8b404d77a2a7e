#pragma once

#include <array>
#include <filesystem>

#include "converters/assemble.h"

namespace deckmesh {

struct VoxelOptions {
  /// The size of a voxel, in the model's unit.
  Vec3 spacing{};
  /// Samples along each axis of a voxel. It gets their mean density, or their commonest label.
  int supersample = 1;
  /// Object numbers in place of densities. A model with no densities gets them anyway.
  bool labels = false;
  /// Only the crop, the grouping and the choice of parts count. The grid starts at the low corner
  /// of the crop, or else is centred on the parts.
  MeshOptions parts{};
  /// As `WriteOptions::format`.
  std::string format{};
};

struct Voxelization {
  std::array<std::size_t, 3> counts{};
  /// In millimetres, as in the file. The origin is the centre of the first voxel.
  Vec3 spacing;
  Vec3 origin;
  bool has_labels = false;
  std::vector<std::filesystem::path> files;
};

/// Samples the true shapes into a .mha, .mhd, .nii or .nii.gz file. Throws as `convert` does, and
/// InputError if some densities are known and that of a chosen part is not.
Voxelization voxelize(const Model& model, const std::filesystem::path& output,
                      const VoxelOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
