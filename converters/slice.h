#pragma once

#include <array>
#include <filesystem>

#include "converters/assemble.h"

namespace deckmesh {

struct SliceOptions {
  /// The plane: 0, 1 or 2 for x, y or z, and its place along that axis in the model's unit. Of the
  /// other two axes, the first runs to the right and the second up.
  int axis = 2;
  double position = 0;
  /// The densities that are black and white. By default, zero and the highest in the section.
  std::optional<std::array<double, 2>> window{};
  /// Parts in colour, with overlaps and voids marked. A model with no densities gets that anyway.
  bool regions = false;
  /// The pixels along the longer side of the section.
  int size = 1000;
  /// Without title, axes and legend.
  bool bare = false;
  /// The crop sets what is drawn. The unit and the engine have no effect.
  MeshOptions parts{};
  /// As `WriteOptions::format`.
  std::string format{};
};

struct Slice {
  /// Of the whole picture.
  int width = 0;
  int height = 0;
  /// In the model's unit.
  double pixel_size = 0;
  /// Absent if it shows regions.
  std::optional<std::array<double, 2>> window{};
};

/// Draws a section of the true shapes into a PNG file. Throws as `convert` does.
Slice slice(const Model& model, const std::filesystem::path& output, const SliceOptions& options,
            Diagnostics& diagnostics);

}  // namespace deckmesh
