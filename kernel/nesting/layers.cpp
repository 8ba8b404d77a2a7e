#include "kernel/nesting/layers.h"

#include <fmt/format.h>

#include <set>

#include "kernel/analytic/locator.h"
#include "kernel/entities/excerpt.h"
#include "kernel/entities/neighbours.h"
#include "kernel/nesting/nesting.h"
#include "kernel/rules/rules.h"
#include "kernel/support/parallel.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

/// A skin thinner than the tolerance has facets that lie beside it rather than in it, but their
/// corners are on the true surface.
bool has_true_corner(const Survey& survey, const Locator& locator, Index number) {
  const Cell& cell = survey.cells[number];
  for (const Index wall : survey.walls_of[number]) {
    const std::vector<Triangle>& triangles = survey.walls[wall].patch.triangles;
    for (std::size_t i = 0; i < triangles.size(); i += 1 + triangles.size() / 50) {
      const Vec3& corner = survey.vertices[triangles[i][0]];
      const Vec3 middle =
          (corner + survey.vertices[triangles[i][1]] + survey.vertices[triangles[i][2]]) / 3;
      const std::vector<Index> holders = locator.holders(corner + 1e-6 * (middle - corner));
      if (!holders.empty() && holders.back() == cell.holders.back()) return true;
    }
  }
  return false;
}

std::vector<bool> showing_regions(const Survey& survey) {
  const Model& model = survey.model;
  const Locator locator(model);
  const double slack = Bounds::of(model.slack).magnitude();
  std::vector<bool> shows(model.regions.size());
  std::vector<double> whole(shows.size());
  std::vector<double> visible(shows.size());
  for (Index number = 0; number < survey.cells.size(); ++number) {
    const Cell& cell = survey.cells[number];
    if (!cell.is_real || cell.holders.empty()) continue;
    const Index owner = cell.holders.back();
    for (const Index region : cell.holders) whole[region] += cell.volume;
    if (cell.is_confirmed) visible[owner] += cell.volume;
    if (shows[owner]) continue;
    shows[owner] =
        model.slack.empty()
            ? cell.is_confirmed || has_true_corner(survey, locator, number)
            : cell.is_confirmed && cell.volume > slack * area(survey.boundary_of({number}));
  }
  // What rounding leaves of a covered object is nothing, but an object may be that thin itself.
  for (std::size_t region = 0; region < shows.size(); ++region)
    shows[region] = shows[region] || visible[region] > whole[region] / 10;
  // The facets of a ball can miss a thin slice of it altogether.
  for (Index region = 0; region < shows.size() && !model.has_independent_objects; ++region) {
    if (shows[region] || survey.scene.region_bounds[region].empty()) continue;
    Convex hull = hull_of(model.regions[region].expression, model.shapes);
    hull.box = hull.box.intersection(survey.scene.region_bounds[region]);
    const std::optional<Vec3> point = hull.inner_point();
    const std::vector<Index> holders = point ? locator.holders(*point) : std::vector<Index>{};
    shows[region] = !holders.empty() && holders.back() == region;
  }
  return shows;
}

Layers layers_in(const Survey& survey) {
  Layers result{showing_regions(survey)};
  std::vector<std::size_t> cell_counts(result.shows.size());
  for (const Cell& cell : survey.cells) {
    for (const Index region : cell.holders) cell_counts[region] += cell.is_real ? 1 : 0;
  }
  for (const auto& [pair, cells] : shared_cells(survey))
    result.overlaps[pair] = {cells.size() == cell_counts[pair.second],
                             !is_contact(survey, pair, cells)};
  return result;
}

Layers layers_of_objects(const Model& model, const std::vector<bool>& present,
                         const Fineness& fineness, const std::optional<Bounds>& crop) {
  std::vector<Index> objects;
  for (Index object = 0; object < present.size(); ++object) {
    if (present[object] && !entities_of(model.regions[object]).empty()) objects.push_back(object);
  }
  const Joints joints(model);
  const std::vector<std::vector<Index>> clusters =
      find_neighbours(model, objects, joints, fineness).clusters;
  std::vector<Layers> found(clusters.size(), Layers{{true}});
  parallel_for_in_order(clusters.size(), [&](std::size_t i) {
    if (clusters[i].size() == 1 &&
        (!crop || crop->holds(bounds_of(model.regions[clusters[i][0]].expression, model.shapes))))
      return;
    const Excerpt excerpt = excerpt_of(model, clusters[i], joints, fineness, Seats::as_given);
    found[i] = layers_in(survey_model(excerpt.model, fineness, crop,
                                      std::vector<bool>(clusters[i].size()), &excerpt.faceted));
  });
  Layers result{std::vector<bool>(present.size())};
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    const std::vector<Index>& cluster = clusters[i];
    for (std::size_t place = 0; place < cluster.size(); ++place)
      result.shows[cluster[place]] = found[i].shows[place];
    for (const auto& [pair, overlap] : found[i].overlaps)
      result.overlaps[{cluster[pair.first], cluster[pair.second]}] = overlap;
  }
  return result;
}

}  // namespace

void Layers::warn_of_clashes(const Model& model, Diagnostics& diagnostics) const {
  std::set<Index> losers;
  std::size_t clashes = 0;
  for (const auto& [pair, overlap] : overlaps) {
    if (overlap.is_clash) losers.insert(pair.first);
    clashes += overlap.is_clash ? 1 : 0;
  }
  if (clashes == 0) return;
  std::vector<std::string_view> covered;
  for (const Index object : losers) {
    if (!shows[object]) covered.emplace_back(model.regions[object].name);
  }
  diagnostics.push_back(
      {Severity::warning, fmt::format("this format cannot hold overlaps, so in {} the later object "
                                      "took the space from {}{}; `check` lists them",
                                      clashes == 1 ? "1 clash" : fmt::format("{} clashes", clashes),
                                      count_of(losers.size(), "earlier object"),
                                      covered.empty() ? ""
                                                      : fmt::format(", and left nothing of {}",
                                                                    list_of(covered, "and", 4)))});
}

Layers layers_of(const Model& model, const std::vector<bool>& present, const Fineness& fineness,
                 const std::optional<Bounds>& crop, Diagnostics& diagnostics) {
  if (model.has_independent_objects) return layers_of_objects(model, present, fineness, crop);
  Model plain = model;
  plain.demands = {};
  plain.boundaries.clear();
  for (std::size_t region = 0; region < present.size(); ++region) {
    if (!present[region]) plain.regions[region].expression = {};
  }
  Survey survey = survey_model(plain, fineness, crop, std::vector<bool>(present.size()));
  diagnostics.insert(diagnostics.end(), survey.scene.warnings.begin(), survey.scene.warnings.end());
  Layers result = layers_in(survey);
  result.closed_sheets = std::move(survey.scene.closed_sheets);
  return result;
}

}  // namespace deckmesh
