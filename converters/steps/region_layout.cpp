#include <fmt/format.h>

#include "converters/steps/layout.h"
#include "kernel/analytic/analytic.h"
#include "kernel/analytic/locator.h"
#include "kernel/geometry/point_text.h"
#include "kernel/rules/rules.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// For a deck of which some regions are cropped to its mesh.
void tell_of_regions_beyond(const Prepared& prepared, Diagnostics& diagnostics) {
  const Model& model = prepared.given;
  const Bounds box = model.extent.padded(1e-6 * model.extent.diagonal());
  std::vector<std::string_view> names;
  SourceLocation first;
  for (std::size_t i = 0; i < model.regions.size(); ++i) {
    if (!prepared.is_selected(i) || prepared.boxes[i].empty() || box.holds(prepared.boxes[i]))
      continue;
    if (names.empty()) first = model.regions[i].source;
    names.emplace_back(model.regions[i].name);
  }
  if (names.empty()) return;
  diagnostics.push_back(
      {Severity::warning,
       fmt::format("{} {} out of that mesh, and LaGriT would mesh only what lies in it; --bounds "
                   "mesh crops all regions so",
                   list_of(names, "and", 4), names.size() == 1 ? "sticks" : "stick"),
       first});
}

/// The box becomes an outer boundary, since the regions are meant to fill it.
void crop_unbounded_regions(Prepared& prepared, Diagnostics& diagnostics) {
  const Model& model = prepared.given;
  const Bounds box = prepared.crop.value_or(model.extent);
  Index shape = no_index;
  std::vector<std::string_view> names;
  SourceLocation first;
  for (std::size_t i = 0; i < model.regions.size(); ++i) {
    if (!prepared.boxes[i].unbounded()) continue;
    const Region& region = model.regions[i];
    if (box.empty())
      throw InputError(fmt::format("'{}' has no end; crop it with --bounds", region.name),
                       region.source);
    if (shape == no_index) {
      shape = prepared.edit().add(box_of(box));
      prepared.edit().boundaries.push_back(shape);
      first = region.source;
    }
    prepared.set_expression(i, all_of({inside_or_on(shape), region.expression}));
    names.emplace_back(region.name);
  }
  if (names.empty() || prepared.crop) return;
  const double within = box.diagonal() / 1e5;
  diagnostics.push_back(
      {model.extent_is_guessed ? Severity::warning : Severity::note,
       fmt::format(
           "{} {} no end, and {} cropped to {}, from {} to {}; --bounds gives another box",
           list_of(names, "and", 4), names.size() == 1 ? "has" : "have",
           names.size() == 1 ? "is" : "are",
           model.extent_is_guessed ? "a box around the surfaces" : "the mesh that the deck makes",
           point_text(box.low, within), point_text(box.high, within)),
       first});
  if (!model.extent_is_guessed) tell_of_regions_beyond(prepared, diagnostics);
}

class RegionLayout : public Layout {
 public:
  /// Where overlaps are faults, an excluded region gives up its space.
  void prepare(Prepared& prepared, Diagnostics& diagnostics) const override {
    for (std::size_t i = 0; i < prepared.boxes.size(); ++i) {
      if (prepared.given.demands.no_overlaps && prepared.selection.is_excluded[i])
        prepared.set_expression(i, {});
    }
    crop_unbounded_regions(prepared, diagnostics);
  }

  /// Each leaves a hollow.
  void drop_unselected(Prepared& /*prepared*/) const override {}

  Solids solids(Prepared& prepared, const SolidsJob& job) const override {
    Selection& selection = prepared.selection;
    Solids result = partitioned_solids(prepared.scope(), std::move(selection.solids),
                                       selection.part_of_region, job);
    note_absent(result.absent, job.options, job.diagnostics);
    return result;
  }

  bool solids_may_cross() const override { return false; }

  TrueVolumes true_volumes(const Prepared& prepared,
                           const MeshOptions& /*options*/) const override {
    const Selection& selection = prepared.selection;
    if (std::ranges::none_of(prepared.model().shapes, is_curved))
      return TrueVolumes(selection.solids.size());
    const std::vector<TrueVolume> volumes =
        deckmesh::true_volumes(prepared.scope(), selection.part_of_region, selection.solids.size());
    return {volumes.begin(), volumes.end()};
  }

  std::vector<brep::Lot> lots(const Prepared& prepared,
                              const MeshOptions& /*options*/) const override {
    const std::span<const Index> part_of_region = prepared.selection.part_of_region;
    const std::size_t count = prepared.selection.solids.size();
    const auto locator = std::make_shared<Locator>(prepared.model(), prepared.boxes);
    brep::Lot lot{std::vector<Index>(count),
                  [=, &prepared](brep::Faceting faceting) {
                    return brep::bodies_of(prepared.scope(), part_of_region, count, faceting);
                  },
                  [=, &prepared](std::size_t part, const Vec3& point) {
                    const std::vector<Index> holders = locator->holders(point);
                    return !holders.empty() && part_of_region[holders.back()] == part &&
                           prepared.keeps(point);
                  }};
    std::iota(lot.parts.begin(), lot.parts.end(), Index{0});
    return {std::move(lot)};
  }

  bool is_plain_object(const Prepared& /*prepared*/, Index /*region*/,
                       const MeshOptions& /*options*/) const override {
    return false;
  }

  bool tells_of_absent() const override { return true; }
  void note_absent(const std::vector<std::string>& names, const MeshOptions& options,
                   Diagnostics& diagnostics) const override {
    if (names.empty()) return;
    diagnostics.push_back(
        {Severity::note, fmt::format("nothing is left of {}: empty, {}or covered by later objects",
                                     list_of({names.begin(), names.end()}, "and", 5),
                                     options.crop ? "cropped, " : "")});
  }

  Nesting nest(const Scope& scope, Diagnostics& diagnostics) const override {
    return nest_regions(scope, diagnostics);
  }

  Findings check(Prepared& prepared, const std::vector<bool>& is_hole, const ClashRules& rules,
                 Diagnostics& diagnostics) const override {
    if (rules.min_depth > 0 || rules.clearance) {
      throw InputError(
          fmt::format("{} is for 3D dumps and meshes; the regions of a deck are cut from each "
                      "other, and cannot be moved apart",
                      rules.clearance ? "--clearance" : "--min-depth"));
    }
    std::vector<bool> wanted(is_hole.size());
    for (std::size_t i = 0; i < wanted.size(); ++i)
      wanted[i] = prepared.is_selected(i) && prepared.is_in_crop[i];
    Findings findings;
    for (const Index region : find_bad_meshes(prepared.model(), findings)) {
      prepared.set_expression(region, {});
      wanted[region] = false;
    }
    const Model& model = prepared.model();
    const bool judges_surfaces = model.demands.owned_interfaces || !model.boundaries.empty();
    Survey survey =
        survey_of(model, prepared.boxes,
                  arrange_truly(prepared.scope(),
                                judges_surfaces ? Clipping::with_boundaries : Clipping::direct,
                                model.demands.one_full_body),
                  is_hole);
    measure_truly(survey);
    diagnostics.insert(diagnostics.end(), survey.scene.warnings.begin(),
                       survey.scene.warnings.end());
    find_overlaps(survey, findings);
    find_voids(survey, findings);
    report_pieces(survey.model, find_pieces(survey, Members::owners, findings), findings);
    find_bad_interfaces(survey, findings);
    find_absent_regions(survey, wanted, findings);
    return findings;
  }
};

}  // namespace

const Layout& layout_of_regions() {
  static const RegionLayout layout;
  return layout;
}

}  // namespace deckmesh
