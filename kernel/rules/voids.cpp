#include <fmt/format.h>

#include <map>
#include <set>

#include "kernel/analytic/analytic.h"
#include "kernel/rules/rules.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

class VoidFinder {
 public:
  explicit VoidFinder(const Survey& survey)
      : survey_(survey), cells_(survey.cells), boundaries_(survey.scene.solids.size()) {
    if (boundaries_.empty()) return;
    for (const Index shape : survey.model.boundaries) {
      const Index solid = survey.scene.solid_of_shape[shape];
      if (solid == no_index) continue;
      boundaries_[solid] =
          std::max(boundaries_[solid], bounds_of(survey.model.shapes[shape]).unbounded()
                                           ? Boundary::in_world
                                           : Boundary::everywhere);
    }
  }

  void run(Findings& findings) const {
    const std::vector<bool> is_void = mark_voids();
    DisjointSets groups =
        join_cells([&](const Wall& wall) { return is_void[wall.front] && is_void[wall.back]; });
    std::map<Index, std::vector<Index>> voids;
    for (Index cell = 0; cell < cells_.size(); ++cell) {
      if (is_void[cell]) voids[groups.find(cell)].push_back(cell);
    }
    for (const auto& [first, cells] : voids) {
      const std::vector<Index> regions = regions_beside(cells);
      if (!confirm_or_doubt(survey_, cells, regions, "there is a void beside {}", findings))
        continue;
      Finding finding = describe(cells, regions);
      if (!is_rounding(finding)) findings.push_back(std::move(finding));
    }
  }

 private:
  /// Beyond the world, an unbounded shape has faces that are only where it was cut off.
  enum class Boundary : unsigned char { nowhere, in_world, everywhere };

  /// Whether it is a mere gap between things that were meant to touch.
  bool is_rounding(const Finding& finding) const {
    const std::vector<Vec3>& slack = survey_.model.slack;
    return !slack.empty() &&
           finding.volume.value_or(0) <= Bounds::of(slack).magnitude() * area(finding.mesh);
  }

  template <class Joins>
  DisjointSets join_cells(const Joins& joins) const {
    DisjointSets sets(cells_.size());
    for (const Wall& wall : survey_.walls) {
      if (joins(wall) && !cells_[wall.front].is_speck && !cells_[wall.back].is_speck)
        sets.join(wall.front, wall.back);
    }
    return sets;
  }

  bool is_on_boundary(const Wall& wall) const {
    const bool in_world = cells_[wall.front].in_world || cells_[wall.back].in_world;
    const auto ends_here = [&](const Label& within, const Label& beyond) {
      return std::ranges::any_of(within, [&](Index solid) {
        return boundaries_[solid] >= (in_world ? Boundary::in_world : Boundary::everywhere) &&
               !has(beyond, solid);
      });
    };
    return ends_here(wall.patch.front, wall.patch.back) ||
           ends_here(wall.patch.back, wall.patch.front);
  }

  /// Unowned space is a void if regions enclose it, or if the boundaries shut it in with a region.
  std::vector<bool> mark_voids() const {
    DisjointSets open = join_cells([&](const Wall& wall) {
      return cells_[wall.front].owner == no_index && cells_[wall.back].owner == no_index;
    });
    DisjointSets pieces = join_cells([&](const Wall& wall) { return !is_on_boundary(wall); });
    std::vector<bool> holds_region(cells_.size());
    for (Index cell = 0; cell < cells_.size(); ++cell) {
      if (cells_[cell].owner != no_index && cells_[cell].is_confirmed)
        holds_region[pieces.find(cell)] = true;
    }
    std::vector<bool> result(cells_.size());
    for (Index cell = 0; cell < cells_.size(); ++cell) {
      const Index piece = pieces.find(cell);
      result[cell] = cells_[cell].owner == no_index && cells_[cell].in_world &&
                     (open.find(cell) != 0 || (piece != 0 && holds_region[piece]));
    }
    return result;
  }

  /// Calls `visit(wall, other_cell)` for the walls around some cells.
  template <class Visit>
  void for_each_wall_around(const std::vector<Index>& cells, const Visit& visit) const {
    for (const Index cell : cells) {
      for (const Index number : survey_.walls_of[cell]) {
        const Wall& wall = survey_.walls[number];
        const Index other = wall.front == cell ? wall.back : wall.front;
        if (!has(cells, other) && !cells_[other].is_speck) visit(wall, cells_[other]);
      }
    }
  }

  std::vector<Index> regions_beside(const std::vector<Index>& cells) const {
    std::set<Index> regions;
    for_each_wall_around(cells, [&](const Wall& wall, const Cell& other) {
      if (other.owner != no_index) regions.insert(survey_.is_outline ? wall.owner : other.owner);
    });
    return {regions.begin(), regions.end()};
  }

  Finding describe(const std::vector<Index>& cells, const std::vector<Index>& regions) const {
    bool is_cavity = true;
    for_each_wall_around(cells, [&](const Wall& wall, const Cell& /*other*/) {
      is_cavity = is_cavity && is_on_boundary(wall);
    });
    Finding finding = finding_about(survey_.model, "void", Severity::note, regions);
    const Cell& best = measure_cells(survey_, cells, finding);
    finding.message = fmt::format("nothing fills {}, beside {}",
                                  size_and_place(finding, best.clearance), names_in(finding));
    finding.mesh = survey_.boundary_of(cells);
    if (survey_.model.demands.one_full_body) {
      finding.severity = is_cavity ? Severity::warning : Severity::error;
      finding.advice = is_cavity ? "only outer boundaries wall it, so it may be meant as a cavity"
                                 : "add a region there, or widen one beside it; if it is meant to "
                                   "be empty, make its walls `reflect`";
    }
    return finding;
  }

  const Survey& survey_;
  const std::vector<Cell>& cells_;
  /// By solid, where its faces are an outer boundary.
  std::vector<Boundary> boundaries_;
};

}  // namespace

void find_voids(const Survey& survey, Findings& findings) {
  VoidFinder(survey).run(findings);
}

}  // namespace deckmesh
