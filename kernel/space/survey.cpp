#include "kernel/space/survey.h"

#include <map>
#include <set>

#include "kernel/analytic/analytic.h"
#include "kernel/space/sounder.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

const Label& inner_label(const Patch& of_outline) {
  return of_outline.back.empty() ? of_outline.front : of_outline.back;
}

Label solids_at_walls(const Survey& outline, Index cell) {
  std::set<Index> solids;
  for (const Index wall : outline.walls_of[cell]) {
    const Label& label = inner_label(outline.walls[wall].patch);
    solids.insert(label.begin(), label.end());
  }
  return {solids.begin(), solids.end()};
}

/// Finds the cells on either side of each patch, and returns the label and measures of each cell.
std::vector<std::pair<Label, Measures>> divide_into_cells(Survey& survey) {
  Arrangement& arrangement = survey.arrangement;
  std::map<Label, Index> numbers{{Label{}, no_index}};
  std::vector<const Label*> labels;
  const auto number_of = [&](const Label& label) -> Index {
    if (survey.is_outline && !label.empty()) return 0;
    const auto [entry, is_new] = numbers.try_emplace(label, static_cast<Index>(labels.size()));
    if (is_new) labels.push_back(&entry->first);
    return entry->second;
  };
  Partition partition{std::move(arrangement.vertices), {}};
  for (const Patch& patch : arrangement.patches) {
    const Index front = number_of(patch.front);
    const Index back = number_of(patch.back);
    for (const Triangle& triangle : patch.triangles)
      partition.facets.push_back({triangle, front, back});
  }
  Cells cells = find_cells(std::move(partition));

  survey.walls_of.resize(cells.parts.size());
  std::size_t first_facet = 0;
  for (const Patch& patch : arrangement.patches) {
    const Facet& facet = cells.partition.facets[first_facet];
    first_facet += patch.triangles.size();
    for (const Index cell : {facet.front, facet.back})
      survey.walls_of[cell].push_back(static_cast<Index>(survey.walls.size()));
    survey.walls.push_back({patch, facet.front, facet.back});
  }
  std::vector<std::pair<Label, Measures>> result;
  for (const Measures& measures : measure_parts(cells.partition, cells.parts.size())) {
    const auto cell = static_cast<Index>(result.size());
    const Index label = cells.parts[cell];
    if (label == no_index || survey.is_outline) {
      result.emplace_back(label == no_index ? Label{} : solids_at_walls(survey, cell), measures);
    } else {
      result.emplace_back(*labels[label], measures);
    }
  }
  arrangement.vertices = std::move(cells.partition.vertices);
  return result;
}

Mesh compacted(const std::vector<Vec3>& vertices, const std::vector<Triangle>& triangles) {
  Mesh soup;
  for (const Triangle& triangle : triangles) {
    const auto first = static_cast<Index>(soup.vertices.size());
    for (const Index vertex : triangle) soup.vertices.push_back(vertices[vertex]);
    soup.triangles.push_back({first, first + 1, first + 2});
  }
  return welded(soup);
}

/// What its walls tell of a cell.
struct Extent {
  Bounds box;
  /// That of the coordinates that it was made from.
  double size = 0;
  bool is_curved = false;
};

Extent extent_of(const Survey& survey, Index cell, const Label& label) {
  Extent extent;
  for (const Index wall : survey.walls_of[cell]) {
    const Patch& patch = survey.walls[wall].patch;
    extent.is_curved = extent.is_curved || !survey.scene.true_faces[patch.solid].empty();
    for (const Triangle& triangle : patch.triangles) {
      for (const Index vertex : triangle) extent.box.include(survey.vertex(vertex));
    }
  }
  // A speck of noise at the origin has tiny coordinates, but the solids that made it do not.
  double smallest_solid = Bounds::infinity;
  for (const Index solid : label)
    smallest_solid = std::min(smallest_solid, survey.scene.solids[solid].bounds.magnitude());
  for (std::size_t i = 0; label.empty() && extent.is_curved && i < survey.walls_of[cell].size();
       ++i)
    smallest_solid = std::min(
        smallest_solid,
        survey.scene.solids[survey.walls[survey.walls_of[cell][i]].patch.solid].bounds.magnitude());
  extent.size = std::max(extent.box.magnitude(), std::isinf(smallest_solid) ? 0 : smallest_solid);
  return extent;
}

/// The facets of a plant may cross where its entities touch within their rounding.
bool is_rounding(const Survey& survey, const Extent& extent, double thickness) {
  if (survey.model.slack.empty()) return false;
  const Bounds around = extent.box.padded(10 * extent.box.diagonal());
  return thickness <= 2 * Bounds::of(survey.model.slack).magnitude() ||
         std::ranges::any_of(survey.touches, [&](const TouchPoint& touch) {
           return around.meets({touch.point, touch.point});
         });
}

}  // namespace

bool Survey::agrees(const Vec3& point, const Cell& cell) const {
  const std::vector<Index> holders = locator.holders(point);
  return is_outline ? holders.empty() == cell.holders.empty() : holders == cell.holders;
}

Mesh Survey::boundary_of(const std::vector<Index>& chosen) const {
  std::vector<Triangle> triangles;
  for (const Index cell : chosen) {
    for (const Index number : walls_of[cell]) {
      const Wall& wall = walls[number];
      if (has(chosen, wall.front) == has(chosen, wall.back)) continue;
      for (const auto& [a, b, c] : wall.patch.triangles) {
        triangles.push_back(wall.back == cell ? Triangle{a, b, c} : Triangle{a, c, b});
      }
    }
  }
  return compacted(arrangement.vertices, triangles);
}

Mesh Survey::mesh_of(const std::vector<Index>& chosen_walls) const {
  std::vector<Triangle> triangles;
  for (const Index wall : chosen_walls) {
    triangles.insert(triangles.end(), walls[wall].patch.triangles.begin(),
                     walls[wall].patch.triangles.end());
  }
  return compacted(arrangement.vertices, triangles);
}

Survey survey_of(const Model& model, std::span<const Bounds> boxes, Arranged arranged,
                 const std::vector<bool>& is_hole) {
  const Stage stage("checking");
  Survey survey{model,
                {model, boxes},
                std::move(arranged.scene),
                std::move(arranged.arrangement),
                arranged.is_outline};
  const auto found = divide_into_cells(survey);
  const Owners owners(survey.scene);
  if (survey.is_outline) {
    for (Wall& wall : survey.walls) wall.owner = owners.owner(inner_label(wall.patch));
  }
  const Sounder sounder(survey);
  if (survey.scene.detailer) {
    for (const Tangency& tangency : survey.scene.detailer->tangencies())
      survey.touches.push_back(
          {tangency.point, sounder.cells_near(tangency.point, tangency.reach)});
  }
  survey.cells.resize(found.size());
  survey.cells[0].is_real = true;
  survey.cells[0].is_confirmed = true;
  parallel_for(found.size() - 1, [&](std::size_t i) {
    const auto number = static_cast<Index>(i + 1);
    const auto& [label, measures] = found[number];
    Cell& cell = survey.cells[number];
    cell.holders = owners.holders(label);
    if (!cell.holders.empty() && (is_hole.empty() || !is_hole[cell.holders.back()]))
      cell.owner = cell.holders.back();
    cell.in_world = owners.in_world(label);
    cell.volume = measures.volume;
    const Extent extent = extent_of(survey, number, label);
    cell.is_real = measures.volume > 0 && measures.is_real(extent.size);
    cell.is_speck = !cell.is_real && measures.area <= 1e-6 * extent.size * extent.box.diagonal();
    if (!cell.in_world || !cell.is_real) return;
    sounder.sound(number, cell);
    const double thickness = 2 * measures.volume / measures.area;
    cell.is_doubtful = !cell.is_confirmed && thickness > 20 * noise * extent.size &&
                       !is_rounding(survey, extent, thickness);
  });
  return survey;
}

void measure_truly(Survey& survey) {
  if (!survey.scene.detailer) return;
  std::vector<double> gains(survey.walls.size());
  parallel_for(gains.size(), [&](std::size_t i) {
    gains[i] = volume_before(survey.walls[i].patch, survey.arrangement.vertices, survey.scene);
  });
  // A first guess will do for a cell that is no fault and is much thicker than the sag.
  std::vector<bool> needs_more(survey.cells.size());
  for (Index number = 1; number < survey.cells.size(); ++number) {
    Cell& cell = survey.cells[number];
    double gain = 0;
    double change = 0;
    for (const Index wall : survey.walls_of[number]) {
      gain += survey.walls[wall].back == number ? gains[wall] : -gains[wall];
      change += std::abs(gains[wall]);
    }
    if (!cell.is_real || !cell.in_world) continue;
    needs_more[number] = cell.holders.size() != 1 || change > cell.volume / 20;
    if (!needs_more[number]) cell.volume += gain;
  }
  if (std::ranges::count(needs_more, true) == 0) return;
  const auto body = [&](Index cell) { return needs_more[cell] ? cell : no_index; };
  std::vector<Sides> sides;
  sides.reserve(survey.walls.size());
  for (const Wall& wall : survey.walls) sides.push_back({body(wall.front), body(wall.back)});
  const std::vector<TrueVolume> volumes =
      true_volumes(TrueMesh(survey.scene, survey.arrangement), sides, survey.cells.size(), 1e-4);
  for (Index cell = 0; cell < volumes.size(); ++cell) {
    // What faceting alone has made comes out as nothing, or as what it has taken from its
    // neighbours.
    if (needs_more[cell] && (volumes[cell].volume > 0 || !survey.cells[cell].is_confirmed))
      survey.cells[cell].volume = volumes[cell].volume;
  }
}

}  // namespace deckmesh
