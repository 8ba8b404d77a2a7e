#pragma once

#include <array>
#include <filesystem>

#include "converters/assemble.h"
#include "formats/options.h"

namespace deckmesh {

/// Density in g/cm³, the linear attenuation of X-rays in 1/cm, or that in Hounsfield units.
enum class VoxelValues { density, mu, hu };

struct VoxelOptions {
  /// The size of a voxel, in the model's unit. With a `grid`, zero makes that fit the parts or the
  /// crop.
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
  /// The number of voxels along each axis. By default, as many as it takes.
  std::optional<std::array<std::size_t, 3>> grid{};
  /// Whether each voxel gets the share of its volume that each part holds, in place of samples.
  bool exact = false;
  VoxelValues values = VoxelValues::density;
  /// Of the X-rays, in keV.
  std::optional<double> energy{};
  /// Whether to write a volume of shares for each material, and the files of an XCIST phantom.
  bool fractions = false;
  VoxelType type = VoxelType::float32;
};

struct Voxelization {
  std::array<std::size_t, 3> counts{};
  /// In millimetres, as in the file. The origin is the centre of the first voxel.
  Vec3 spacing;
  Vec3 origin;
  bool has_labels = false;
  std::vector<std::filesystem::path> files;
};

struct Voxels {
  Voxelization grid;
  /// As in `grid`, but in the model's unit.
  Vec3 spacing;
  Vec3 origin;
  /// Each label with the name of its part. For fractions, each material with its place among them.
  std::vector<std::pair<std::size_t, std::string>> names{};
  /// Numbers of the `VoxelType`, with x running fastest; for fractions, one volume after another.
  /// It is empty if they went to a file.
  std::vector<char> bytes{};
};

/// What the values are, such as "density in g/cm3".
std::string meaning_of(const VoxelOptions& options, bool has_labels);

/// Samples the true shapes into a .mha, .mhd, .nii, .nii.gz, .nrrd or .npy file. Throws as
/// `convert` does, and InputError if some densities are known and that of a chosen part is not.
Voxelization voxelize(const Model& model, const std::filesystem::path& output,
                      const VoxelOptions& options, Diagnostics& diagnostics);

/// The same, but with no `output` they are kept in memory. It is then an InputError too if the
/// machine could not hold them.
Voxels voxels_of(const Model& model, const std::optional<std::filesystem::path>& output,
                 const VoxelOptions& options, Diagnostics& diagnostics);

}  // namespace deckmesh
