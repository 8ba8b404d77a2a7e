#include "converters/steps/prepare.h"

#include <fmt/format.h>

#include "converters/steps/layout.h"
#include "kernel/analytic/analytic.h"
#include "kernel/faceting/open_shapes.h"

namespace deckmesh {
namespace {

void check(const MeshOptions& options) {
  if (options.tolerance && !(*options.tolerance > 0 && std::isfinite(*options.tolerance))) {
    throw InputError("--tolerance must be above zero");
  }
  if (!(options.angle > 0 && options.angle <= 180)) {
    throw InputError("--angle must be above 0 and at most 180 degrees");
  }
  if (options.edge_length && !(*options.edge_length > 0 && std::isfinite(*options.edge_length)))
    throw InputError("--edge-length must be above zero");
  if (options.edge_length && (options.fit == FacetFit::volume || options.engine == Engine::nef)) {
    throw InputError(
        "--edge-length keeps vertices on the true surfaces and triangles shared, so it goes with "
        "neither --fit volume nor --engine nef");
  }
  for (int axis = 0; options.crop && axis < 3; ++axis) {
    if (!(options.crop->low[axis] < options.crop->high[axis])) {
      throw InputError(fmt::format("--bounds needs {0}0 below {0}1; the order is x0,y0,z0,x1,y1,z1",
                                   "xyz"[axis]));
    }
  }
}

/// Of the surfaces and lines that are selected, or else of all.
Bounds extent_without_volume(const Model& model, const Selection* selection) {
  Bounds whole;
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

double default_tolerance(const Prepared& prepared) {
  Bounds whole = extent_without_volume(prepared.given, nullptr);
  for (const Bounds& box : prepared.boxes) whole.include(box);
  return std::max(whole.diagonal(), smallest_size) / 2000;
}

}  // namespace

Bounds Prepared::extent_of_solids() const {
  Bounds whole;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (is_selected(i)) whole.include(boxes[i]);
  }
  return whole;
}

void Prepared::set_expression(std::size_t region, Expression expression) {
  boxes[region] = bounds_of(expression, model().shapes);
  edit().regions[region].expression = std::move(expression);
}

Prepared prepare(const Model& model, const MeshOptions& options, Diagnostics& diagnostics) {
  check(options);
  Prepared result{model, Layout::of(model), select_parts(model, options, diagnostics), options.crop,
                  region_bounds(model)};
  for (const Bounds& box : result.boxes)
    result.is_in_crop.push_back(!options.crop || box.empty() || box.meets(*options.crop));
  result.layout.prepare(result, diagnostics);
  result.fineness = {options.tolerance ? *options.tolerance : default_tolerance(result),
                     options.angle, options.fit == FacetFit::volume};
  if (options.recenter) {
    Bounds selected = extent_without_volume(model, &result.selection);
    selected.include(result.extent_of_solids());
    result.offset =
        round_middle_of(selected.intersection(options.crop.value_or(Bounds::everything())));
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
