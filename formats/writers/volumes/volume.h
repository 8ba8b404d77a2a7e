#pragma once

#include <functional>

#include "formats/options.h"
#include "kernel/analytic/voxels.h"

namespace deckmesh {

/// A grid of values, which are made as they are written.
struct Volume {
  /// In millimetres.
  VoxelGrid grid;
  /// Values are rounded to it, and held within its range.
  VoxelType type = VoxelType::float32;
  bool has_labels = false;
  /// What the values are, in a few words.
  std::string meaning;
  /// As `Voxelizer::fill`.
  std::function<void(std::size_t layer, std::size_t first_row, std::span<float> values)> fill;
};

}  // namespace deckmesh
