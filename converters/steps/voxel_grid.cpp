#include "converters/steps/voxel_grid.h"

#include <fmt/format.h>

namespace deckmesh {

VoxelGrid grid_over(const Bounds& box, const VoxelOptions& options, Diagnostics& diagnostics) {
  constexpr double most_voxels = 1e10;
  VoxelGrid grid{{}, options.spacing};
  double total = 1;
  bool falls_short = false;
  for (int axis = 0; axis < 3; ++axis) {
    const double size = box.high[axis] - box.low[axis];
    double count = options.grid ? static_cast<double>((*options.grid)[axis]) : 0;
    if (options.grid && count < 1) throw InputError("--grid must be whole numbers above zero");
    double& spacing = grid.spacing[axis];
    if (options.grid && options.spacing == Vec3{}) spacing = size / count;
    if (!(spacing > 0 && std::isfinite(spacing))) throw InputError("--spacing must be above zero");
    // A size that was meant to be a whole number of voxels gets no more.
    if (!options.grid) count = std::max(1.0, std::ceil(size / spacing - 1e-6));
    total *= count;
    if (total > most_voxels) {
      throw InputError(fmt::format(
          "this would be more than the limit of {:g} voxels; give {}", most_voxels,
          options.grid ? "a smaller --grid"
                       : "a larger --spacing, which is in the deck's unit, or smaller --bounds"));
    }
    falls_short = falls_short || size / spacing > count + 0.01;
    grid.counts[axis] = static_cast<std::size_t>(count);
    grid.origin[axis] = options.parts.crop ? box.low[axis] + spacing / 2
                                           : box.centre()[axis] - (count - 1) / 2 * spacing;
  }
  if (falls_short) {
    diagnostics.push_back({Severity::warning,
                           fmt::format("at this --spacing, the --grid does not cover all of the {}",
                                       options.parts.crop ? "--bounds" : "parts")});
  }
  return grid;
}

}  // namespace deckmesh
