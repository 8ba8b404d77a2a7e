#pragma once

#include "formats/common/output/output_files.h"
#include "kernel/analytic/voxels.h"

namespace deckmesh {

/// A grid of single-precision values, which are made as they are written.
struct Volume {
  /// In millimetres.
  VoxelGrid grid;
  /// If not, the values are densities.
  bool has_labels = false;
  /// As `Voxelizer::fill`.
  std::function<void(std::size_t layer, std::size_t first_row, std::span<float> values)> fill;
};

/// As `format_among`.
std::string_view volume_format(const std::filesystem::path& path, const std::string& format);
/// `format` is what that has given.
void write_volume(const Volume& volume, const std::filesystem::path& path, std::string_view format,
                  OutputFiles& files);

}  // namespace deckmesh
