#include "kernel/analytic/analytic.h"
#include "kernel/analytic/hulls.h"
#include "kernel/nesting/tree.h"

namespace deckmesh {
namespace {

class RegionJudge : public Judge {
 public:
  RegionJudge(const Scope& scope, const Layers& layers) : Judge(scope, layers) {}

 private:
  /// Regions that are cut out of each other by name are too intricate to prove apart.
  bool may_overlap_unseen(Index earlier, Index later) const override {
    return facts(earlier).is_convex && facts(later).is_convex && !are_apart(earlier, later);
  }
};

/// The judge has the last word on convex regions, so their facets need not tell touches.
Arranged arranged_for_nesting(const Scope& scope) {
  const Model& model = scope.model;
  if (!std::ranges::all_of(model.regions, [&](const Region& region) {
        return is_convex(region.expression, model.shapes);
      }))
    return arrange_truly(scope, Clipping::direct);
  return arrange_plainly(scope);
}

/// Where several planes clip a ball, its facets can miss the sliver that is left.
bool shows_unseen(const Survey& survey, const Bounds& bounds, Index region) {
  if (survey.scene.region_bounds[region].empty()) return false;
  Convex hull = hull_of(survey.model.regions[region].expression, bounds, survey.model.shapes);
  hull.box = hull.box.intersection(survey.scene.region_bounds[region]);
  const std::optional<Vec3> point = hull.inner_point();
  const std::vector<Index> holders = point ? survey.locator.holders(*point) : std::vector<Index>{};
  return !holders.empty() && holders.back() == region;
}

}  // namespace

Nesting nest_regions(const Scope& scope, Diagnostics& diagnostics) {
  Survey survey = survey_of(scope.model, scope.boxes, arranged_for_nesting(scope));
  diagnostics.insert(diagnostics.end(), survey.scene.warnings.begin(), survey.scene.warnings.end());
  Layers layers = layers_in(survey);
  for (Index region = 0; region < layers.shows.size(); ++region)
    layers.shows[region] =
        layers.shows[region] || shows_unseen(survey, scope.boxes[region], region);

  if (survey.scene.closed_sheets.empty())
    return {layers.shows, tree_of(RegionJudge(scope, layers)), layers.remnants};
  Model closed = scope.model;
  for (const auto& [shape, mesh] : survey.scene.closed_sheets)
    closed.shapes[shape] = Polyhedron{mesh};
  return {layers.shows,
          tree_of(RegionJudge({closed, region_bounds(closed), scope.fineness, scope.crop}, layers)),
          layers.remnants, std::move(survey.scene.closed_sheets)};
}

}  // namespace deckmesh
