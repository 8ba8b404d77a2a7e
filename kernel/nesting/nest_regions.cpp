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

/// The facets of a ball can miss a thin slice of it altogether.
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
  Model model = scope.model;
  model.demands = {};
  model.boundaries.clear();
  Scope plain{model, scope.boxes, scope.fineness, scope.crop};
  Survey survey = survey_model(plain, std::vector<bool>(model.regions.size()));
  diagnostics.insert(diagnostics.end(), survey.scene.warnings.begin(), survey.scene.warnings.end());
  Layers layers = layers_in(survey);
  for (Index region = 0; region < layers.shows.size(); ++region)
    layers.shows[region] =
        layers.shows[region] || shows_unseen(survey, scope.boxes[region], region);

  std::vector<Bounds> closed_boxes;
  for (const auto& [shape, mesh] : survey.scene.closed_sheets)
    model.shapes[shape] = Polyhedron{mesh};
  if (!survey.scene.closed_sheets.empty()) plain.boxes = closed_boxes = region_bounds(model);
  return {layers.shows, tree_of(RegionJudge(plain, layers)), std::move(survey.scene.closed_sheets)};
}

}  // namespace deckmesh
