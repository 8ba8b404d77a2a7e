#pragma once

#include "converters/steps/prepare.h"
#include "converters/voxelize.h"

// What each region gives to the voxels that it fills.
namespace deckmesh {

/// For each selected solid. Which others are selected makes no difference.
std::vector<std::size_t> labels_of(const Prepared& prepared, const MeshOptions& options);

/// By region, and zero for one that is left out. For Hounsfield units they are relative to water,
/// so that they can be averaged with empty space. Throws InputError if a density is unknown.
std::vector<float> quantities_of(const Prepared& prepared, const VoxelOptions& options,
                                 Diagnostics& diagnostics);

inline float hounsfield_units(float relative_to_water) {
  return 1000 * (relative_to_water - 1);
}

/// Throws InputError if the density of a selected region is unknown.
void require_densities(const Prepared& prepared);

}  // namespace deckmesh
