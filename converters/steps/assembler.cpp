#include "converters/steps/assembler.h"

#include <fmt/format.h>

#include <map>

#include "converters/steps/layout.h"
#include "converters/steps/remeshing.h"
#include "formats/common/output/colours.h"
#include "kernel/analytic/analytic.h"
#include "kernel/faceting/open_shapes.h"
#include "kernel/meshes/edges.h"
#include "kernel/rounding/manifold.h"
#include "kernel/support/parallel.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

bool has_touching_edge(const Mesh& mesh) {
  bool result = false;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) { result = result || uses.size() > 2; });
  return result;
}

class Assembler {
 public:
  Assembler(const Capabilities& format, Prepared prepared, const MeshOptions& options,
            Diagnostics& diagnostics)
      : format_(format),
        prepared_(std::move(prepared)),
        model_(prepared_.model()),
        options_(options),
        diagnostics_(diagnostics),
        target_(format, model_.unit, options.unit.value_or(model_.unit),
                prepared_.fineness.tolerance, prepared_.offset) {}

  Assembly run() {
    Solids solids =
        prepared_.layout.solids(prepared_, {options_, target_, format_.overlaps, diagnostics_});
    parts_ = std::move(solids.parts);
    if (options_.manifold || !format_.touching_edges) part_where_touching();
    for (const Index surface : prepared_.selection.surfaces) add_surface(surface);
    for (const Index drawing : prepared_.selection.drawings) add_drawing(model_.drawings[drawing]);
    for (const auto& [reason, names] : left_out_) diagnostics_.push_back(left_out(names, reason));
    if (!std::ranges::is_sorted(parts_, {}, &Part::object))
      std::ranges::stable_sort(parts_, {}, &Part::object);
    if (options_.merge) parts_ = merged(std::move(parts_));
    if (format_.forms) give_forms();
    return {target_.unit(), target_.tolerance(), std::move(parts_), target_.offset(),
            std::abs(solids.misfit.share) > 0.01 ? std::optional(solids.misfit) : std::nullopt};
  }

 private:
  void part_where_touching() {
    std::vector<char> is_parted(parts_.size());
    // A form is rounded later, to single precision around its own origin.
    const Precision precision = format_.forms ? Precision::float64 : format_.precision;
    parallel_for(parts_.size(), [&](std::size_t i) {
      Mesh& mesh = parts_[i].mesh;
      const bool may_stay = !options_.manifold && !has_touching_edge(mesh);
      is_parted[i] = may_stay || make_manifold(mesh, precision, target_.reach()) ? 1 : 0;
    });
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (is_parted[i] != 0) continue;
      diagnostics_.push_back({Severity::warning,
                              fmt::format("'{}' still touches itself, as no gap within the "
                                          "tolerance parts it in the numbers of this format",
                                          parts_[i].name),
                              parts_[i].source});
    }
  }

  /// With no volume, and no mesh yet.
  Part part_of(const std::string& name, Index region) const {
    const Region& object = model_.regions[region];
    const Material* material = model_.material_of(object);
    Part part{name, std::size_t{region} + 1, object.source, std::nullopt, false};
    if (material != nullptr) part.material = *material;
    part.attributes = object.attributes;
    return part;
  }

  void add_surface(Index number) {
    const Surface& surface = model_.surfaces[number];
    Part part{surface.name, model_.regions.size() + number + 1, surface.source, std::nullopt,
              false};
    if (surface.region != no_index) part = part_of(surface.name, surface.region);
    Mesh mesh = facet_open_shape(surface.shape, prepared_.fineness, options_.crop);
    if (mesh.triangles.empty()) return;
    if (!admits(surface.name, surface.region, format_.surfaces, "surfaces without volume")) return;
    if (options_.edge_length)
      mesh = remeshed_surface(mesh, *options_.edge_length, prepared_.fineness);
    part.slack = target_.scale() * length(surface.slack);
    part.mesh = target_.fitted(std::move(mesh), part);
    if (part.mesh.triangles.empty()) {
      diagnostics_.push_back(target_.too_thin(part, 0));
    } else {
      parts_.push_back(std::move(part));
    }
  }

  void add_drawing(const Drawing& drawing) {
    Part part = part_of(drawing.name, drawing.region);
    part.lines = options_.crop ? clip_lines(drawing.lines, *options_.crop) : drawing.lines;
    if (part.lines.empty() || !admits(drawing.name, drawing.region, format_.lines, "lines")) return;
    for (Polyline& line : part.lines) {
      for (Vec3& point : line.points) point = target_.moved(point);
    }
    parts_.push_back(std::move(part));
  }

  /// Whether something without volume is to be written. If not, it is noted with the reason.
  bool admits(std::string_view name, Index object, bool is_held, std::string_view kind) {
    const bool is_fused = object != no_index && options_.grouping != Grouping::part;
    if (is_fused || !is_held) {
      left_out_[is_fused ? fmt::format("{} cannot be fused", kind)
                         : fmt::format("this format cannot hold {}, as OBJ and glTF can", kind)]
          .push_back(name);
    }
    return is_held && !is_fused;
  }

  void give_forms() {
    std::vector<Diagnostics> losses(parts_.size());
    parallel_for_in_order(parts_.size(), [&](std::size_t i) {
      target_.finish(parts_[i], losses[i], options_.merge || prepared_.layout.solids_may_cross());
    });
    std::erase_if(parts_, [&](const Part& part) { return !losses[&part - parts_.data()].empty(); });
    for (Diagnostics& loss : losses) std::ranges::move(loss, std::back_inserter(diagnostics_));
  }

  const Capabilities& format_;
  Prepared prepared_;
  const Model& model_;
  const MeshOptions& options_;
  Diagnostics& diagnostics_;
  Target target_;
  std::vector<Part> parts_;
  std::map<std::string, std::vector<std::string_view>> left_out_;
};

}  // namespace

std::vector<Part> merged(std::vector<Part> parts) {
  std::vector<Part> result;
  std::map<std::string, std::size_t> places;
  for (Part& part : parts) {
    const auto [entry, is_new] = places.try_emplace(colour_key(part), result.size());
    if (is_new) result.push_back({entry->first, part.object, part.source, part.material});
    Part& whole = result[entry->second];
    whole.is_solid = whole.is_solid && (part.is_solid || part.mesh.triangles.empty());
    whole.slack = std::max(whole.slack, part.slack);
    append(whole.mesh, std::exchange(part.mesh, {}));
    std::ranges::move(part.lines, std::back_inserter(whole.lines));
  }
  for (Part& part : result) part.is_solid = part.is_solid && !part.mesh.triangles.empty();
  return result;
}

Assembly assemble_for(const Capabilities& format, Prepared prepared, const MeshOptions& options,
                      Diagnostics& diagnostics) {
  return Assembler(format, std::move(prepared), options, diagnostics).run();
}

}  // namespace deckmesh
