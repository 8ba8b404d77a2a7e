#include "kernel/rules/surveyed_clashes.h"

#include <set>
#include <unordered_map>

#include "kernel/analytic/analytic.h"
#include "kernel/proximity/passage.h"
#include "kernel/space/shared_cells.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

using Regions = std::pair<Index, Index>;

Index beyond(const Wall& wall, Index cell) {
  return wall.front == cell ? wall.back : wall.front;
}

/// The real cells that can be reached from one without leaving either region, in rising order.
std::vector<Index> place_around(const Survey& survey, Regions regions, Index start,
                                std::set<Index>& seen) {
  std::vector<Index> place{start};
  for (std::size_t i = 0; i < place.size(); ++i) {
    for (const Index wall : survey.walls_of[place[i]]) {
      const Index other = beyond(survey.walls[wall], place[i]);
      const Cell& cell = survey.cells[other];
      if (!cell.is_speck && has(cell.holders, regions.first) && has(cell.holders, regions.second) &&
          seen.insert(other).second)
        place.push_back(other);
    }
  }
  std::erase_if(place, [&](Index cell) { return !survey.cells[cell].is_real; });
  std::ranges::sort(place);
  return place;
}

/// Whether `within` goes on beyond the place on two sides, where `ending` does not.
bool sticks_out_twice(const Survey& survey, const std::vector<Index>& place, Index within,
                      Index ending) {
  std::vector<std::pair<const Wall*, double>> walls;
  for (const Index cell : place) {
    for (const Index number : survey.walls_of[cell]) {
      const Wall& wall = survey.walls[number];
      const Cell& other = survey.cells[beyond(wall, cell)];
      if (other.is_confirmed && has(other.holders, within) && !has(other.holders, ending))
        walls.emplace_back(&wall, wall.back == cell ? 1 : -1);
    }
  }
  DisjointSets sets(walls.size());
  std::vector<Vec3> areas(walls.size());
  std::unordered_map<Index, Index> wall_at;
  for (Index i = 0; i < walls.size(); ++i) {
    for (const Triangle& triangle : walls[i].first->patch.triangles) {
      const Vec3& corner = survey.vertex(triangle[0]);
      areas[i] = areas[i] + walls[i].second * cross(survey.vertex(triangle[1]) - corner,
                                                    survey.vertex(triangle[2]) - corner);
      for (const Index vertex : triangle)
        sets.join(i, wall_at.try_emplace(vertex, i).first->second);
    }
  }
  std::vector<Vec3> patches(walls.size());
  for (Index i = 0; i < walls.size(); ++i) patches[sets.find(i)] = patches[sets.find(i)] + areas[i];
  std::erase(patches, Vec3{});
  return proximity::is_crossed_twice(patches);
}

}  // namespace

Survey survey_of(const Excerpt& excerpt, const Scope& whole) {
  Survey survey = survey_of(excerpt.model, excerpt.boxes,
                            arrange_truly(excerpt.within(whole), Clipping::direct));
  measure_truly(survey);
  return survey;
}

std::vector<SurveyedClash> surveyed_clashes(const Survey& survey, Regions regions,
                                            const std::vector<Index>& cells, Findings& doubts) {
  std::vector<SurveyedClash> result;
  if (!confirm_or_doubt(survey, cells, {regions.first, regions.second}, "{} overlap", doubts))
    return result;
  std::set<Index> seen;
  for (const Index start : cells) {
    if (!survey.cells[start].is_confirmed || !seen.insert(start).second) continue;
    const std::vector<Index> place = place_around(survey, regions, start, seen);
    Finding measured;
    const Cell& best = measure_cells(survey, place, measured);
    Mesh mesh = survey.boundary_of(place);
    const bool is_through = sticks_out_twice(survey, place, regions.first, regions.second) ||
                            sticks_out_twice(survey, place, regions.second, regions.first);
    result.push_back(
        {{measured.volume.value_or(0), best.point, best.clearance, bounds_of(mesh), is_through},
         std::move(mesh),
         is_contact(survey, regions, place)});
  }
  return result;
}

std::vector<SurveyedClash> surveyed_clashes(const Scope& scope, Regions objects,
                                            std::span<const proximity::Couple> couples,
                                            Findings& doubts) {
  const Model& whole = scope.model;
  Model model;
  model.demands = whole.demands;
  for (const Index object : {objects.first, objects.second}) {
    std::set<Index> entities;
    for (const auto& [first, second] : couples)
      entities.insert(object == objects.first ? first.entity : second.entity);
    Region region{whole.regions[object].name, {}, no_index, whole.regions[object].source};
    for (const Index entity : entities) {
      region.expression.operands.push_back(inside_or_on(model.add(whole.shapes[entity])));
      if (!whole.slack.empty()) model.slack.push_back(whole.slack[entity]);
    }
    model.regions.push_back(std::move(region));
  }
  const Excerpt excerpt = excerpt_of(model, std::array<Index, 2>{0, 1}, Joints(model),
                                     scope.fineness.for_rules(), Seats::as_given);
  const Survey survey = survey_of(excerpt, scope);
  return surveyed_clashes(survey, {0, 1}, shared_cells(survey)[{0, 1}], doubts);
}

}  // namespace deckmesh
