#pragma once

#include "formats/common/output/output_files.h"
#include "kernel/analytic/voxels.h"
#include "kernel/part.h"

namespace deckmesh {

/// Throws InputError if XCIST would misread a grid.
void check_grid_for_xcist(const VoxelGrid& grid);

/// Writes `stem`.json, which describes a voxel phantom to XCIST, and a material file for each part.
/// The materials must be complete. `volumes` are the raw files of their fractions.
void write_xcist_description(const std::filesystem::path& stem, const VoxelGrid& millimetre_grid,
                             std::span<const Part> parts,
                             std::span<const std::filesystem::path> volumes, OutputFiles& files);

}  // namespace deckmesh
