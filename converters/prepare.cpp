#include "converters/prepare.h"

#include <fmt/format.h>

#include "kernel/analytic/analytic.h"
#include "kernel/entities/facet_entity.h"
#include "kernel/faceting/open_shapes.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

void check(const MeshOptions& options) {
  if (options.tolerance && !(*options.tolerance > 0 && std::isfinite(*options.tolerance))) {
    throw InputError("--tolerance must be above zero");
  }
  if (!(options.angle > 0 && options.angle <= 180)) {
    throw InputError("--angle must be above 0 and at most 180 degrees");
  }
  for (int axis = 0; options.crop && axis < 3; ++axis) {
    if (!(options.crop->low[axis] < options.crop->high[axis])) {
      throw InputError(fmt::format("--bounds needs {0}0 below {0}1; the order is x0,y0,z0,x1,y1,z1",
                                   "xyz"[axis]));
    }
  }
}

void check_entities(const Model& model) {
  for (const Region& region : model.regions) {
    const auto is_plain = [&](const Expression& leaf) {
      return leaf.is_leaf() && is_entity(model.shapes[leaf.shape]);
    };
    const Expression& whole = region.expression;
    if (is_plain(whole) ||
        (whole.kind == Expression::Kind::any_of && std::ranges::all_of(whole.operands, is_plain)))
      continue;
    throw InputError(
        fmt::format("'{}' is an independent object, but no union of entities", region.name),
        region.source);
  }
}

/// Of the parts that are selected, or else of all.
Bounds extent_of(const Model& model, const Selection* selection) {
  Bounds whole = extent_of_solids(model, selection);
  for (Index i = 0; i < model.surfaces.size(); ++i) {
    if (selection == nullptr || std::ranges::binary_search(selection->surfaces, i))
      whole.include(bounds_of(facet_open_shape(model.surfaces[i].shape, {Bounds::infinity})));
  }
  for (Index i = 0; i < model.drawings.size(); ++i) {
    if (selection != nullptr && !std::ranges::binary_search(selection->drawings, i)) continue;
    for (const Polyline& line : model.drawings[i].lines) whole.include(Bounds::of(line.points));
  }
  return whole;
}

/// The box becomes an outer boundary, since the regions are meant to fill it.
void crop_unbounded_regions(Model& model, const std::optional<Bounds>& crop,
                            Diagnostics& diagnostics) {
  const Bounds box = crop.value_or(model.extent);
  Index shape = no_index;
  std::vector<std::string_view> names;
  SourceLocation first;
  const std::vector<Bounds> boxes = region_bounds(model);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (!boxes[i].unbounded()) continue;
    Region& region = model.regions[i];
    if (box.empty())
      throw InputError(fmt::format("'{}' has no end; crop it with --bounds", region.name),
                       region.source);
    if (shape == no_index) {
      shape = model.add(box_of(box));
      model.boundaries.push_back(shape);
      first = region.source;
    }
    region.expression = all_of({inside_or_on(shape), std::move(region.expression)});
    names.emplace_back(region.name);
  }
  if (names.empty() || crop) return;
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
}

}  // namespace

Bounds extent_of_solids(const Model& model, const Selection* selection) {
  Bounds whole;
  const std::vector<Bounds> boxes = region_bounds(model);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (selection == nullptr || selection->part_of_region[i] != no_index) whole.include(boxes[i]);
  }
  return whole;
}

Prepared prepare(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  check(options);
  Prepared result{model, {}, select_parts(model, options, diagnostics), {}};
  if (model.has_independent_objects) {
    check_entities(model);
  } else {
    Model& edited = result.edited.emplace(model);
    for (std::size_t i = 0; i < model.regions.size(); ++i) {
      if (model.demands.no_overlaps && result.selection.is_excluded[i])
        edited.regions[i].expression = {};
    }
    crop_unbounded_regions(edited, options.crop, diagnostics);
  }
  result.fineness = {
      options.tolerance
          ? *options.tolerance
          : std::max(extent_of(result.model(), nullptr).diagonal(), smallest_size) / 2000,
      options.angle};
  if (options.recenter) {
    result.offset = round_middle_of(extent_of(result.model(), &result.selection)
                                        .intersection(options.crop.value_or(Bounds::everything())));
  }
  if (model.reading_error > result.fineness.tolerance) {
    diagnostics.push_back(
        {Severity::warning,
         fmt::format(
             "meshes are read in single precision, which may have moved a corner by {0:.2g} {2}, "
             "more than the "
             "tolerance of {1:.2g} {2}; move the mesh closer to the origin before it is saved",
             model.reading_error, result.fineness.tolerance, model.unit.name)});
  }
  return result;
}

}  // namespace deckmesh
