#include "kernel/space/survey.h"

#include <map>

#include "kernel/analytic/analytic.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// Finds points inside cells: the middles of chords that start on their largest triangles.
class Sounder {
 public:
  explicit Sounder(const Survey& survey) : survey_(survey), all_{survey.vertices, {}} {
    for (const Wall& wall : survey.walls) {
      all_.triangles.insert(all_.triangles.end(), wall.patch.triangles.begin(),
                            wall.patch.triangles.end());
    }
    tree_ = BoxTree(all_);
  }

  void sound(Index number, Cell& cell) const {
    constexpr std::size_t most_tries = 200;
    constexpr std::size_t enough = 8;
    std::vector<std::pair<double, Triangle>> starts;
    for (const Index wall : survey_.walls_of[number]) {
      for (Triangle triangle : survey_.walls[wall].patch.triangles) {
        if (survey_.walls[wall].back == number) std::swap(triangle[1], triangle[2]);
        starts.emplace_back(-length(normal_of(triangle)), triangle);
      }
    }
    const auto last =
        starts.begin() + static_cast<std::ptrdiff_t>(std::min(starts.size(), most_tries / 2));
    std::partial_sort(starts.begin(), last, starts.end());
    // The largest may all lie in one thin corner, so half of the tries are spread over the rest.
    std::vector<Triangle> tries;
    for (auto it = starts.begin(); it != last; ++it) tries.push_back(it->second);
    for (std::size_t i = tries.size(); i < starts.size(); i += 1 + 2 * starts.size() / most_tries) {
      tries.push_back(starts[i].second);
    }

    std::size_t confirmed = 0;
    for (std::size_t i = 0; i < tries.size() && confirmed < enough; ++i) {
      const auto [point, reach] = chord_from(tries[i]);
      if (reach <= noise * magnitude(point) || std::isinf(reach)) continue;
      const bool agrees = survey_.locator.holders(point) == cell.holders;
      confirmed += agrees ? 1 : 0;
      if (agrees && cell.holders.size() > 1 && !survey_.model.slack.empty())
        cell.witnesses.push_back(point);
      if (std::pair{agrees, reach} <= std::pair{cell.is_confirmed, cell.clearance}) continue;
      cell.is_confirmed = agrees;
      cell.point = point;
      cell.clearance = reach;
    }
  }

 private:
  Vec3 normal_of(const Triangle& triangle) const {
    const auto [a, b, c] = all_.corners(triangle);
    return cross(b - a, c - a);
  }

  /// The middle of the chord along a world axis from the front of the triangle to the next surface,
  /// and the smaller of its half length and the triangle's width.
  std::pair<Vec3, double> chord_from(const Triangle& start) const {
    const auto [p, q, r] = all_.corners(start);
    // Uneven weights keep the chord off the planes of symmetry, where edges lie.
    Vec3 point = p + 0.3137 * (q - p) + 0.3571 * (r - p);
    const Vec3 normal = normal_of(start);
    const int axis = dominant_axis(normal);
    const double forward = normal[axis] < 0 ? -1 : 1;
    Bounds ray{point, point};
    (forward > 0 ? ray.high : ray.low)[axis] = forward * Bounds::infinity;

    double nearest = Bounds::infinity;
    tree_.for_each_meeting(ray, [&](Index index) {
      if (std::ranges::is_permutation(all_.triangles[index], start)) return;
      const auto [a, b, c] = all_.corners(all_.triangles[index]);
      const Vec3 up = cross(b - a, c - a);
      const auto is_left = [&](const Vec3& from, const Vec3& to) {
        return cross(to - from, point - from)[axis] * up[axis] >= 0;
      };
      if (up[axis] == 0 || !is_left(a, b) || !is_left(b, c) || !is_left(c, a)) return;
      const double distance = forward * dot(up, a - point) / up[axis];
      if (distance > noise * magnitude(point)) nearest = std::min(nearest, distance);
    });
    if (std::isinf(nearest) || normal == Vec3{}) return {point, Bounds::infinity};
    point[axis] += forward * nearest / 2;
    const double width = length(normal) / (length(q - p) + length(r - q) + length(p - r));
    return {point, std::min(nearest / 2, width)};
  }

  const Survey& survey_;
  Mesh all_;
  BoxTree tree_;
};

/// Finds the cells on either side of each patch, and returns the label and measures of each cell.
std::vector<std::pair<Label, Measures>> divide_into_cells(Arrangement arrangement, Survey& survey) {
  std::map<Label, Index> numbers{{Label{}, no_index}};
  std::vector<const Label*> labels;
  const auto number_of = [&](const Label& label) {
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
  for (Patch& patch : arrangement.patches) {
    const Facet& facet = cells.partition.facets[first_facet];
    first_facet += patch.triangles.size();
    for (const Index cell : {facet.front, facet.back})
      survey.walls_of[cell].push_back(static_cast<Index>(survey.walls.size()));
    survey.walls.push_back({std::move(patch), facet.front, facet.back});
  }
  std::vector<std::pair<Label, Measures>> result;
  for (const Measures& measures : measure_parts(cells.partition, cells.parts.size())) {
    const Index label = cells.parts[result.size()];
    result.emplace_back(label == no_index ? Label{} : *labels[label], measures);
  }
  survey.vertices = std::move(cells.partition.vertices);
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

void find_and_sound_cells(Arrangement arrangement, const std::vector<bool>& is_hole,
                          Survey& survey) {
  const Stage stage("checking");
  const auto found = divide_into_cells(std::move(arrangement), survey);

  const Owners owners(survey.scene);
  const Sounder sounder(survey);
  survey.cells.resize(found.size());
  survey.cells[0].is_real = true;
  survey.cells[0].is_confirmed = true;
  parallel_for(found.size() - 1, [&](std::size_t i) {
    const auto number = static_cast<Index>(i + 1);
    const auto& [label, measures] = found[number];
    Cell& cell = survey.cells[number];
    cell.holders = owners.holders(label);
    if (!cell.holders.empty() && !is_hole[cell.holders.back()]) cell.owner = cell.holders.back();
    cell.in_world = owners.in_world(label);
    cell.volume = measures.volume;
    double size = 0;
    for (const Index wall : survey.walls_of[number]) {
      for (const Triangle& triangle : survey.walls[wall].patch.triangles) {
        size = std::max(size, magnitude(survey.vertices[triangle[0]]));
      }
    }
    // A speck of noise at the origin has tiny coordinates, but the solids that made it do not.
    double smallest_solid = label.empty() ? 0 : Bounds::infinity;
    for (const Index solid : label)
      smallest_solid = std::min(smallest_solid, survey.scene.solids[solid].bounds.magnitude());
    cell.is_real = measures.volume > 0 && measures.is_real(std::max(size, smallest_solid));
    if (cell.in_world && cell.is_real) sounder.sound(number, cell);
  });
}

}  // namespace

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
  return compacted(vertices, triangles);
}

Mesh Survey::mesh_of(const std::vector<Index>& chosen_walls) const {
  std::vector<Triangle> triangles;
  for (const Index wall : chosen_walls) {
    triangles.insert(triangles.end(), walls[wall].patch.triangles.begin(),
                     walls[wall].patch.triangles.end());
  }
  return compacted(vertices, triangles);
}

Survey survey_model(const Scope& scope, const std::vector<bool>& is_hole) {
  const Model& model = scope.model;
  const bool judges_surfaces = model.demands.owned_interfaces || !model.boundaries.empty();
  Survey survey{model,
                {model, scope.boxes},
                facet_model(scope, judges_surfaces ? Clipping::with_boundaries : Clipping::direct)};
  find_and_sound_cells(arrange(survey.scene.solids), is_hole, survey);
  return survey;
}

Survey survey_excerpt(const Excerpt& excerpt, const Scope& scope) {
  Scene scene = facet_model(excerpt.within(scope), Clipping::direct);
  Arrangement arrangement = arrange(scene.solids);
  return survey_excerpt(excerpt, std::move(scene), std::move(arrangement));
}

Survey survey_excerpt(const Excerpt& excerpt, Scene scene, Arrangement arrangement) {
  const Model& model = excerpt.model;
  Survey survey{model, {model, region_bounds(model)}, std::move(scene)};
  find_and_sound_cells(std::move(arrangement), std::vector<bool>(model.regions.size()), survey);
  return survey;
}

}  // namespace deckmesh
