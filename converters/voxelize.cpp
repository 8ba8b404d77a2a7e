#include "converters/voxelize.h"

#include <unistd.h>

#include "converters/steps/assembler.h"
#include "converters/steps/sampling.h"
#include "converters/steps/voxel_grid.h"
#include "converters/steps/voxel_values.h"
#include "formats/common/materials/completer.h"
#include "formats/common/output/part_paths.h"
#include "formats/writers/part_tables.h"
#include "formats/writers/volumes/writer.h"
#include "formats/writers/volumes/xcist.h"
#include "kernel/space/voxel_shares.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

namespace fs = std::filesystem;

void check(const VoxelOptions& options) {
  constexpr int most_samples = 16;
  const auto refuse_if = [](bool is_wrong, const std::string& message) {
    if (is_wrong) throw InputError(message);
  };
  const bool is_attenuation = options.values != VoxelValues::density;
  refuse_if(options.supersample < 1 || options.supersample > most_samples,
            fmt::format("--supersample must be from 1 to {}", most_samples));
  refuse_if(options.exact && options.supersample > 1,
            "--exact takes no samples, so leave out --supersample");
  refuse_if(is_attenuation != options.energy.has_value(),
            "--values mu or hu and --energy KEV go together");
  refuse_if(int{options.labels} + int{options.fractions} + int{is_attenuation} > 1,
            "give only one of --labels, --fractions and --values");
  refuse_if(options.fractions && options.type != VoxelType::float32,
            "--fractions needs --voxel-type float32");
  refuse_if(options.values == VoxelValues::hu && range_of(options.type)[0] == 0,
            "Hounsfield units go below zero, so they need --voxel-type int16 or float32");
}

MeshOptions parts_for(const VoxelOptions& options) {
  MeshOptions parts = options.parts;
  if (options.fractions) parts.grouping = Grouping::material;
  return parts;
}

/// By region. Their facets are far finer than a voxel, and keep the volume of each.
std::vector<Mesh> fine_solids(const Prepared& prepared, const MeshOptions& parts,
                              const VoxelGrid& grid) {
  Bounds whole;
  for (const Bounds& box : prepared.boxes) whole.include(box.unbounded() ? Bounds{} : box);
  MeshOptions options{
      .tolerance = std::max(std::min({grid.spacing.x, grid.spacing.y, grid.spacing.z}) / 100,
                            4e-6 * whole.diagonal()),
      .crop = parts.crop ? std::optional(grid.bounds()) : std::nullopt,
      .only = parts.only,
      .exclude = parts.exclude,
      .keep_air = parts.keep_air,
      .fit = FacetFit::volume};
  Diagnostics told_already;
  std::vector<Mesh> solids(prepared.boxes.size());
  for (Part& part :
       assemble_for({.surfaces = false, .overlaps = false},
                    prepare(prepared.given, options, told_already), options, told_already)
           .parts)
    solids[part.object - 1] = std::move(part.mesh);
  return solids;
}

class VoxelJob {
 public:
  VoxelJob(const Model& model, const std::optional<fs::path>& output, const VoxelOptions& options,
           Diagnostics& diagnostics)
      : options_(options),
        output_(output.value_or("")),
        is_in_memory_(!output),
        diagnostics_(diagnostics),
        format_(is_in_memory_ ? "" : volume_format(output_, options.format, options.fractions)),
        files_(model.files),
        parts_(parts_for(options)),
        prepared_(prepare_for_sampling(model, parts_, diagnostics)),
        grid_(grid_over(extent_to_sample(prepared_, parts_), options, diagnostics)),
        has_shown_(prepared_.selection.solids.size()) {
    const double scale = model.unit.in(millimetre);
    written_grid_ = {scale * grid_.origin, scale * grid_.spacing, grid_.counts};
    if (is_in_memory_) {
      reserve_memory();
    } else if (!options.fractions) {
      files_.check(output_);
    }
  }

  Voxels run() {
    const bool has_labels = options_.labels || (!knows_any_density(prepared_.given) &&
                                                !options_.fractions && !options_.energy);
    if (has_labels) {
      write_labels();
    } else if (options_.fractions) {
      write_fractions();
    } else {
      write_quantities();
    }
    warn_of_lost_parts(has_labels);
    return {
        {grid_.counts, written_grid_.spacing, written_grid_.origin, has_labels, files_.commit()},
        grid_.spacing,
        grid_.origin,
        std::move(names_),
        std::move(bytes_)};
  }

 private:
  void reserve_memory() {
    const auto [width, height, depth] = grid_.counts;
    const std::size_t volumes = options_.fractions ? prepared_.selection.solids.size() : 1;
    const double size = static_cast<double>(width * height * depth) *
                        static_cast<double>(volumes * size_of(options_.type));
    if (size > static_cast<double>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE))) {
      throw InputError(
          fmt::format("these voxels take {:.0f} GB, which is more than this machine has; write "
                      "them to a file, or give a larger --spacing",
                      size / 1e9));
    }
    bytes_.reserve(static_cast<std::size_t>(size));
  }

  /// `value_of` takes a selected solid.
  template <class ValueOf>
  std::vector<float> by_region(const ValueOf& value_of) const {
    std::vector<float> values;
    values.reserve(prepared_.boxes.size());
    for (const Index part : prepared_.selection.part_of_region)
      values.push_back(part == no_index ? 0 : static_cast<float>(value_of(part)));
    return values;
  }

  void write_labels() {
    const std::vector<std::size_t> labels = labels_of(prepared_, parts_);
    const double most = range_of(options_.type)[1];
    if (std::ranges::any_of(labels,
                            [&](std::size_t label) { return static_cast<double>(label) > most; }))
      throw InputError(fmt::format(
          "there are too many objects to label, as this --voxel-type counts to {}", most));
    write(output_, format_, by_region([&](Index part) { return labels[part]; }), Blend::commonest,
          meaning_of(options_, true));
    for (std::size_t part = 0; part < labels.size(); ++part)
      names_.emplace_back(labels[part], prepared_.selection.solids[part].name);
    if (!is_in_memory_ && !is_standard_output(output_))
      write_table_of_labels(output_, prepared_.selection.solids, labels, files_);
  }

  void write_quantities() {
    std::vector<float> values = quantities_of(prepared_, options_, diagnostics_);
    const bool is_hu = options_.values == VoxelValues::hu;
    const double most = range_of(options_.type)[1];
    if (options_.type != VoxelType::float32) {
      if (!is_hu)
        diagnostics_.push_back(
            {Severity::warning, "this --voxel-type rounds every value to a whole number"});
      if (std::ranges::any_of(values, [&](float value) {
            return (is_hu ? hounsfield_units(value) : value) > most;
          }))
        diagnostics_.push_back(
            {Severity::warning,
             fmt::format("values above {} are cut off by this --voxel-type", most)});
    }
    write(output_, format_, std::move(values), Blend::mean, meaning_of(options_, false));
  }

  void write_fractions() {
    std::vector<Part> materials = prepared_.selection.solids;
    const auto shares_of = [&](Index material) {
      return by_region([&](Index part) { return part == material; });
    };
    for (Index material = 0; material < materials.size(); ++material) {
      names_.emplace_back(material, materials[material].name);
      if (is_in_memory_) write({}, "", shares_of(material), Blend::mean, "");
    }
    if (is_in_memory_) return;

    check_grid_for_xcist(written_grid_);
    require_densities(prepared_);
    MaterialCompleter completer;
    for (Part& part : materials)
      part.material = completer.complete(part.material.value(), part.source);
    completer.report(diagnostics_);
    std::string stem = output_.string();
    if (lower_case(stem).ends_with(format_)) stem.resize(stem.size() - format_.size());
    // MetaImage has raw files of its own, with the rows in another order.
    const std::vector<fs::path> raw =
        paths_of_parts(stem, materials, format_ == ".mhd" ? ".xcist.raw" : ".raw");
    const std::vector<fs::path> others = paths_of_parts(stem, materials, format_);
    for (Index material = 0; material < materials.size(); ++material) {
      const std::vector<float> values = shares_of(material);
      write(raw[material], ".raw", values, Blend::mean, "");
      if (format_ != ".raw" && format_ != ".json")
        write(others[material], format_, values, Blend::mean, meaning_of(options_, false));
    }
    write_xcist_description(stem, written_grid_, materials, raw, files_);
  }

  void write(const fs::path& path, std::string_view format, std::vector<float> values, Blend blend,
             const std::string& meaning) {
    if (options_.exact && !shares_) shares_.emplace(fine_solids(prepared_, parts_, grid_), grid_);
    if (!options_.exact && !sampler_)
      sampler_.emplace(prepared_.model(), prepared_.boxes, grid_, options_.supersample);
    Palette palette(std::move(values), blend);
    const auto fill = [&](std::size_t layer, std::size_t row, std::span<float> voxels) {
      if (shares_) shares_->fill(palette, layer, row, voxels);
      if (sampler_) sampler_->fill(palette, layer, row, voxels);
      if (options_.values == VoxelValues::hu)
        std::ranges::transform(voxels, voxels.begin(), hounsfield_units);
    };
    const Volume volume{written_grid_, options_.type, blend == Blend::commonest, meaning, fill};
    if (!is_in_memory_) {
      write_volume(volume, path, format, files_);
    } else {
      write_values(volume, [&](std::string_view bytes) {
        bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
      });
    }
    for (Index region = 0; region < prepared_.boxes.size(); ++region) {
      if (prepared_.is_selected(region) && palette.has_shown(region))
        has_shown_[prepared_.selection.part_of_region[region]] = true;
    }
  }

  void warn_of_lost_parts(bool has_labels) {
    const Model& model = prepared_.model();
    std::vector<std::string_view> lost;
    for (Index region = 0; region < model.regions.size(); ++region) {
      const Index part = prepared_.selection.part_of_region[region];
      if (part == no_index || has_shown_[part] || prepared_.is_covered[region] ||
          !prepared_.boxes[region].meets(grid_.bounds().padded(-1e-6 * grid_.spacing.x)) ||
          density_of(model, model.regions[region]) == 0.0)
        continue;
      has_shown_[part] = true;
      lost.emplace_back(prepared_.selection.solids[part].name);
    }
    if (lost.empty()) return;
    diagnostics_.push_back(
        {Severity::warning,
         fmt::format("{} no voxel: {}; {}",
                     lost.size() == 1 ? "1 part gets" : fmt::format("{} parts get", lost.size()),
                     list_of(lost, "and", 20),
                     has_labels || options_.exact ? "a finer --spacing may find them"
                                                  : "--exact keeps the mass of every part")});
    diagnostics_.back().left_out = lost.size();
  }

  const VoxelOptions& options_;
  fs::path output_;
  bool is_in_memory_;
  Diagnostics& diagnostics_;
  std::string_view format_;
  OutputFiles files_;
  MeshOptions parts_;
  Prepared prepared_;
  VoxelGrid grid_;
  /// In millimetres.
  VoxelGrid written_grid_;
  /// By selected solid.
  std::vector<bool> has_shown_;
  std::vector<std::pair<std::size_t, std::string>> names_;
  std::vector<char> bytes_;
  // One of these is made, when the first volume is written.
  std::optional<Voxelizer> sampler_;
  std::optional<VoxelShares> shares_;
};

}  // namespace

std::string meaning_of(const VoxelOptions& options, bool has_labels) {
  if (has_labels) return "object numbers";
  if (options.fractions) return "shares of a material";
  if (options.values == VoxelValues::density) return "density in g/cm3";
  return fmt::format("{} at {:g} keV",
                     options.values == VoxelValues::mu ? "attenuation in 1/cm" : "Hounsfield units",
                     options.energy.value_or(0));
}

Voxelization voxelize(const Model& model, const fs::path& output, const VoxelOptions& options,
                      Diagnostics& diagnostics) {
  return voxels_of(model, output, options, diagnostics).grid;
}

Voxels voxels_of(const Model& model, const std::optional<fs::path>& output,
                 const VoxelOptions& options, Diagnostics& diagnostics) {
  check(options);
  return VoxelJob(model, output, options, diagnostics).run();
}

}  // namespace deckmesh
