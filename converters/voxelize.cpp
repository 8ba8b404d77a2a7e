#include "converters/voxelize.h"

#include "converters/steps/sampling.h"
#include "formats/writers/volumes.h"

namespace deckmesh {
namespace {

constexpr double most_voxels = 1e10;
constexpr int most_samples = 16;

VoxelGrid grid_over(const Bounds& box, const Vec3& spacing, bool is_centred) {
  VoxelGrid grid{{}, spacing};
  double total = 1;
  for (int axis = 0; axis < 3; ++axis) {
    if (!(spacing[axis] > 0 && std::isfinite(spacing[axis])))
      throw InputError("--spacing must be above zero");
    // A size that was meant to be a whole number of voxels gets no more.
    const double count =
        std::max(1.0, std::ceil((box.high[axis] - box.low[axis]) / spacing[axis] - 1e-6));
    total *= count;
    if (total > most_voxels) {
      throw InputError(
          fmt::format("this would be more than the limit of {:g} voxels; give a larger --spacing, "
                      "which is in the deck's unit, or smaller --bounds",
                      most_voxels));
    }
    grid.counts[axis] = static_cast<std::size_t>(count);
    grid.origin[axis] = is_centred ? box.centre()[axis] - (count - 1) / 2 * spacing[axis]
                                   : box.low[axis] + spacing[axis] / 2;
  }
  return grid;
}

std::vector<float> values_of_regions(const Prepared& prepared, bool as_labels) {
  const Model& model = prepared.model();
  // Past this, single precision skips whole numbers.
  if (as_labels && model.regions.size() > 1U << 24U)
    throw InputError("there are too many objects to label");
  std::vector<float> values(model.regions.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Index part = prepared.selection.part_of_region[i];
    if (part == no_index) continue;
    const Region& region = model.regions[i];
    const std::optional<double> density = density_of(model, region);
    if (!as_labels && !density) {
      throw InputError(
          fmt::format("the density of '{}' is unknown; give it with --materials, leave it out with "
                      "--exclude, or write --labels",
                      region.name),
          region.source);
    }
    values[i] = as_labels ? static_cast<float>(prepared.selection.solids[part].object)
                          : static_cast<float>(*density);
  }
  return values;
}

}  // namespace

Voxelization voxelize(const Model& model, const std::filesystem::path& output,
                      const VoxelOptions& options, Diagnostics& diagnostics) {
  if (options.supersample < 1 || options.supersample > most_samples)
    throw InputError(fmt::format("--supersample must be from 1 to {}", most_samples));
  const std::string_view format = volume_format(output, options.format);
  OutputFiles files(model.files);
  files.check(output);
  const Prepared prepared = prepare_for_sampling(model, options.parts, diagnostics);
  const VoxelGrid grid =
      grid_over(extent_to_sample(prepared, options.parts), options.spacing, !options.parts.crop);
  const bool has_labels = options.labels || !knows_any_density(model);
  const Voxelizer voxelizer(prepared.model(), prepared.boxes, grid,
                            values_of_regions(prepared, has_labels), options.supersample,
                            has_labels ? Blend::commonest : Blend::mean);

  const double scale = model.unit.in(millimetre);
  const Volume volume{{scale * grid.origin, scale * grid.spacing, grid.counts},
                      has_labels,
                      [&](std::size_t layer, std::size_t row, std::span<float> values) {
                        voxelizer.fill(layer, row, values);
                      }};
  write_volume(volume, output, format, files);
  return {grid.counts, volume.grid.spacing, volume.grid.origin, has_labels, files.commit()};
}

}  // namespace deckmesh
