#include "formats/writers/volumes/xcist.h"

#include <nlohmann/json.hpp>

#include "formats/common/materials/elements.h"
#include "formats/common/materials/formula.h"
#include "formats/common/output/part_paths.h"

namespace deckmesh {
namespace {

void write_material(const Material& material, Output& out) {
  const auto fractions = mass_fractions_of(material);
  out.write(
      fmt::format("# {}, by deckmesh: the number of elements, the density in g/cm3, and each "
                  "element's share of the mass\n{}\n{:.12g}\n",
                  material.name, fractions.size(), material.density.value()));
  for (const auto& [symbol, fraction] : fractions)
    out.write(fmt::format("{} {:.9g}\n", find_element(symbol)->atomic_number(), fraction));
}

}  // namespace

void check_grid_for_xcist(const VoxelGrid& grid) {
  if (std::abs(grid.spacing.y / grid.spacing.x - 1) > 1e-9)
    throw InputError(
        "XCIST takes the size of a voxel along x for that along y too; give --fractions a "
        "--spacing in which they are equal");
}

void write_xcist_description(const std::filesystem::path& stem, const VoxelGrid& millimetre_grid,
                             std::span<const Part> parts,
                             std::span<const std::filesystem::path> volumes, OutputFiles& files) {
  const auto& [origin, spacing, counts] = millimetre_grid;
  const std::vector<std::filesystem::path> materials = paths_of_parts(stem, parts, ".material");
  nlohmann::ordered_json description{{"n_materials", parts.size()}};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    files.write(materials[i], [&](Output& out) { write_material(parts[i].material.value(), out); });
    description["mat_name"].push_back(materials[i].filename().string());
    description["volumefractionmap_filename"].push_back(volumes[i].filename().string());
    description["volumefractionmap_datatype"].push_back("float");
    for (int axis = 0; axis < 3; ++axis) {
      const std::string letter(1, "xyz"[axis]);
      description[std::array{"cols", "rows", "slices"}[axis]].push_back(counts[axis]);
      description[letter + "_size"].push_back(spacing[axis]);
      // Where the origin lies, in voxels counted from 1.
      description[letter + "_offset"].push_back(1 - origin[axis] / spacing[axis]);
    }
  }
  files.write(stem.string() + ".json", [&](Output& out) {
    out.write(description.dump(1, ' ', true, nlohmann::json::error_handler_t::replace) + '\n');
  });
}

}  // namespace deckmesh
