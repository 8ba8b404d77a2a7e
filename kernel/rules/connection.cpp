#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "kernel/disjoint_sets.h"
#include "kernel/rules/rules.h"
#include "kernel/words.h"

namespace deckmesh {
namespace {

bool is_filled(const Cell& cell) {
  return cell.owner != no_index && cell.is_confirmed;
}

std::vector<Index> owners_of(const Survey& survey, const std::vector<Index>& cells) {
  std::set<Index> owners;
  for (const Index cell : cells) owners.insert(survey.cells[cell].owner);
  return {owners.begin(), owners.end()};
}

/// Cells that share a face. What only faceting or noise has made is no gap, and no piece by itself.
DisjointSets join_by_faces(const Survey& survey) {
  const auto joins = [](const Cell& cell) {
    return cell.owner != no_index || (cell.in_world && !cell.is_confirmed);
  };
  DisjointSets pieces(survey.cells.size());
  for (const Wall& wall : survey.walls) {
    if (joins(survey.cells[wall.front]) && joins(survey.cells[wall.back]))
      pieces.join(wall.front, wall.back);
  }
  return pieces;
}

/// Joins the pieces that share a vertex, with a finding for each join.
void join_at_pinches(const Survey& survey, DisjointSets& pieces, Findings& findings) {
  std::vector<Index> cell_at(survey.vertices.size(), no_index);
  for (Index cell = 0; cell < survey.cells.size(); ++cell) {
    if (!is_filled(survey.cells[cell])) continue;
    for (const Index wall : survey.walls_of[cell]) {
      for (const Triangle& triangle : survey.walls[wall].patch.triangles) {
        for (const Index vertex : triangle) {
          const Index other = std::exchange(cell_at[vertex], cell);
          if (other == no_index || pieces.find(other) == pieces.find(cell)) continue;
          pieces.join(other, cell);
          Finding& finding = findings.emplace_back(finding_about(
              survey.model, "pinched", Severity::warning, owners_of(survey, {other, cell})));
          finding.volume = 0;
          finding.point = survey.vertices[vertex];
          finding.message = fmt::format(
              "pieces of {} join only along an edge or at a point, at {}", names_in(finding),
              point_text(*finding.point, survey.cells[cell].clearance / 1000));
          finding.advice = "let them share a face, or move them apart";
        }
      }
    }
  }
}

}  // namespace

void find_loose_pieces(const Survey& survey, Findings& findings) {
  DisjointSets pieces = join_by_faces(survey);
  join_at_pinches(survey, pieces, findings);

  struct Body {
    double volume = 0;
    std::vector<Index> cells;
  };
  std::map<Index, Body> by_first_cell;
  std::vector<Index> filled;
  for (Index cell = 0; cell < survey.cells.size(); ++cell) {
    if (!is_filled(survey.cells[cell])) continue;
    Body& body = by_first_cell[pieces.find(cell)];
    body.volume += survey.cells[cell].volume;
    body.cells.push_back(cell);
    filled.push_back(cell);
  }
  if (by_first_cell.size() < 2) return;

  const Body& largest = std::ranges::max_element(by_first_cell, {}, [](const auto& entry) {
                          return entry.second.volume;
                        })->second;
  std::vector<Index> loose;
  std::ranges::set_difference(filled, largest.cells, std::back_inserter(loose));
  const bool is_fault = survey.model.demands.one_full_body;
  Finding finding =
      finding_about(survey.model, "disconnected", is_fault ? Severity::error : Severity::note,
                    owners_of(survey, filled));
  const double clearance = measure_cells(survey, loose, finding).clearance;
  const auto names = [&](const std::vector<Index>& cells) {
    return names_in(finding_about(survey.model, "", Severity::note, owners_of(survey, cells)));
  };
  finding.message = fmt::format(
      "there are {} separate pieces; apart from the largest ({}) lies {} ({})",
      by_first_cell.size(), names(largest.cells), size_and_place(finding, clearance), names(loose));
  if (is_fault) finding.advice = "join them with a region, or mesh each in a geometry of its own";
  findings.push_back(std::move(finding));
}

}  // namespace deckmesh
