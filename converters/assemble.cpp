#include "converters/assemble.h"

#include <fmt/format.h>

#include "converters/prepare.h"
#include "kernel/analytic.h"
#include "kernel/faceting/open_shapes.h"
#include "kernel/parallel.h"
#include "kernel/rounding/rounding.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

class Assembler {
 public:
  Assembler(Prepared prepared, const MeshOptions& options, Diagnostics& diagnostics,
            Precision precision)
      : model_(std::move(prepared.model)),
        selection_(std::move(prepared.selection)),
        options_(options),
        diagnostics_(diagnostics),
        precision_(precision),
        fineness_(prepared.fineness),
        unit_(options.unit.value_or(model_.unit)),
        scale_(model_.unit.in(unit_)),
        result_{unit_, scale_ * fineness_.tolerance, {}} {}

  Assembly run() {
    if (!selection_.solids.empty()) add_solids();
    for (const Index surface : selection_.surfaces) add_surface(surface);
    return std::move(result_);
  }

 private:
  /// Also gives the size of each part's coordinates: that of its smallest region.
  Partition exact_partition(std::vector<double>& sizes) const {
    const Scene scene = facet_model(model_, fineness_, options_.crop, Clipping::direct);
    diagnostics_.insert(diagnostics_.end(), scene.warnings.begin(), scene.warnings.end());
    sizes.assign(selection_.solids.size(), scale_ * largest_size);
    for (std::size_t i = 0; i < scene.regions.size(); ++i) {
      const Index part = selection_.part_of_region[i];
      if (part == no_index || scene.region_bounds[i].empty()) continue;
      sizes[part] = std::min(sizes[part], scale_ * scene.region_bounds[i].magnitude());
    }
    Partition partition = partition_by_arrangement(scene, selection_.part_of_region);
    if (options_.engine == Engine::nef) return second_opinion(partition);
    return partition;
  }

  /// If the engines differ, one of them is wrong, and neither result may be written.
  Partition second_opinion(const Partition& first) const {
    Partition second =
        partition_by_nef(facet_model(model_, fineness_, options_.crop, Clipping::by_engine),
                         selection_.part_of_region);
    const std::vector<Measures> mine = measure_parts(first, selection_.solids.size());
    const std::vector<Measures> theirs = measure_parts(second, selection_.solids.size());
    double size = 0;
    for (const Vec3& vertex : first.vertices) size = std::max(size, magnitude(vertex));
    for (std::size_t i = 0; i < mine.size(); ++i) {
      const Measures difference{mine[i].volume - theirs[i].volume, mine[i].area + theirs[i].area,
                                mine[i].volume_error + theirs[i].volume_error};
      if (!difference.is_real(size)) continue;
      refuse(selection_.solids[i],
             fmt::format("has a volume of {} by the arrangement, but {} by Nef", mine[i].volume,
                         theirs[i].volume));
    }
    return second;
  }

  void add_solids() {
    std::vector<Part>& parts = selection_.solids;
    std::vector<double> sizes;
    Partition partition = exact_partition(sizes);
    for (Vec3& vertex : partition.vertices) vertex = scale_ * vertex;
    const std::vector<Measures> before = measure_parts(partition, parts.size());
    for (const Facet& facet : partition.facets) {
      const Part& part = parts[facet.back == no_index ? facet.front : facet.back];
      for (const Index vertex : facet.corners) check_precision(partition.vertices[vertex], part);
    }
    round_partition(partition, sizes, precision_, result_.tolerance / 4);
    std::vector<Mesh> meshes = meshes_of(partition, parts.size());
    parallel_for(parts.size(), [&](std::size_t i) {
      if (!is_closed(meshes[i])) refuse(parts[i], "is not closed");
    });

    std::vector<std::string_view> absent;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!before[i].is_real(sizes[i])) {
        absent.emplace_back(parts[i].name);
      } else if (before[i].volume < 0) {
        refuse(parts[i], "is inside out");
      } else if (volume(meshes[i]) <= 0) {
        diagnostics_.push_back(
            {Severity::warning,
             fmt::format(
                 "'{}' is left out: at about {:.2g} {}, it is too thin for the precision of "
                 "this format; OBJ holds more digits",
                 parts[i].name, 2 * before[i].volume / before[i].area, unit_.name),
             parts[i].source});
      } else {
        parts[i].mesh = std::move(meshes[i]);
        result_.parts.push_back(std::move(parts[i]));
      }
    }
    if (!absent.empty()) {
      diagnostics_.push_back(
          {Severity::note,
           fmt::format("nothing is left of {}: empty, {}or covered by later objects",
                       list_of(absent, "and", 5), options_.crop ? "cropped, " : "")});
    }
  }

  void add_surface(Index number) {
    const Surface& surface = model_.surfaces[number];
    Part part{surface.name,   model_.regions.size() + number + 1,
              surface.source, std::nullopt,
              false,          facet_open_shape(surface.shape, fineness_, options_.crop)};
    for (Vec3& vertex : part.mesh.vertices) {
      check_precision(scale_ * vertex, part);
      vertex = rounded(scale_ * vertex, precision_);
    }
    if (!part.mesh.triangles.empty()) result_.parts.push_back(std::move(part));
  }

  void check_precision(const Vec3& vertex, const Part& part) const {
    if (precision_ == Precision::float64) return;
    const double shift = length(rounded(vertex, precision_) - vertex);
    if (shift <= result_.tolerance) return;
    throw InputError(
        fmt::format(
            "this format holds single precision, which would move a corner of '{0}' by "
            "{1:.2g} {3}, more than the tolerance of {2:.2g} {3}; write OBJ, or give a larger "
            "--tolerance",
            part.name, shift, result_.tolerance, unit_.name),
        part.source);
  }

  [[noreturn]] static void refuse(const Part& part, std::string_view fault) {
    throw std::logic_error(fmt::format("the mesh of '{}' {}", part.name, fault));
  }

  Model model_;
  Selection selection_;
  const MeshOptions& options_;
  Diagnostics& diagnostics_;
  Precision precision_;
  Fineness fineness_;
  Unit unit_;
  double scale_;
  Assembly result_;
};

}  // namespace

Assembly assemble(const Model& model, const MeshOptions& options, Diagnostics& diagnostics,
                  Precision precision) {
  return Assembler(prepare(model, options, diagnostics), options, diagnostics, precision).run();
}

}  // namespace deckmesh
