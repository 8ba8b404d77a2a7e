#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "kernel/geometry/point_text.h"
#include "kernel/rules/rules.h"
#include "kernel/space/grazes.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/words.h"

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
    return !cell.is_speck && (cell.owner != no_index || (cell.in_world && !cell.is_confirmed));
  };
  DisjointSets pieces(survey.cells.size());
  for (const Wall& wall : survey.walls) {
    if (joins(survey.cells[wall.front]) && joins(survey.cells[wall.back]))
      pieces.join(wall.front, wall.back);
  }
  return pieces;
}

/// Joins the pieces that share a vertex or a touch, with a finding for each join.
void join_at_pinches(const Survey& survey, DisjointSets& pieces, Findings& findings) {
  const auto pinch = [&](Index other, Index cell, const Vec3& point) {
    if (other == no_index || pieces.find(other) == pieces.find(cell)) return;
    pieces.join(other, cell);
    Finding& finding = findings.emplace_back(finding_about(
        survey.model, "pinched", Severity::warning, owners_of(survey, {other, cell})));
    finding.volume = 0;
    finding.point = point;
    finding.message =
        fmt::format("pieces of {} join only along an edge or at a point, at {}", names_in(finding),
                    point_text(point, survey.cells[cell].clearance / 1000));
    finding.advice = "let them share a face, or move them apart";
  };
  for (const auto& [point, cells] : survey.touches) {
    Index last = no_index;
    for (const Index cell : cells) {
      if (is_filled(survey.cells[cell])) pinch(std::exchange(last, cell), cell, point);
    }
  }
  std::vector<Index> cell_at(survey.arrangement.vertices.size(), no_index);
  for (Index cell = 0; cell < survey.cells.size(); ++cell) {
    if (!is_filled(survey.cells[cell])) continue;
    for (const Index wall : survey.walls_of[cell]) {
      for (const Triangle& triangle : survey.walls[wall].patch.triangles) {
        for (const Index vertex : triangle)
          pinch(std::exchange(cell_at[vertex], cell), cell, survey.vertex(vertex));
      }
    }
  }
  std::vector<Index> piece_of_cell(survey.cells.size(), no_index);
  for (Index cell = 0; cell < survey.cells.size(); ++cell) {
    if (is_filled(survey.cells[cell])) piece_of_cell[cell] = pieces.find(cell);
  }
  for (const auto& [point, cells, is_flush] : find_grazes(survey, piece_of_cell)) {
    if (is_flush) pieces.join(cells[0], cells[1]);
    pinch(cells[0], cells[1], point);
  }
}

}  // namespace

void Piece::take_in(const Piece& other) {
  owners.insert(owners.end(), other.owners.begin(), other.owners.end());
  volume += other.volume;
  if (!other.point || (point && other.clearance <= clearance)) return;
  point = other.point;
  clearance = other.clearance;
}

std::vector<Piece> find_pieces(const Survey& survey, Members members, Findings& findings) {
  DisjointSets sets = join_by_faces(survey);
  join_at_pinches(survey, sets, findings);
  std::map<Index, Piece> by_first_cell;
  for (Index number = 0; number < survey.cells.size(); ++number) {
    const Cell& cell = survey.cells[number];
    if (!is_filled(cell)) continue;
    by_first_cell[sets.find(number)].take_in(
        {members == Members::holders ? cell.holders : std::vector{cell.owner}, cell.volume,
         cell.point, cell.clearance});
  }
  std::vector<Piece> pieces;
  pieces.reserve(by_first_cell.size());
  for (auto& [first, piece] : by_first_cell) pieces.push_back(std::move(piece));
  return pieces;
}

void report_pieces(const Model& model, const std::vector<Piece>& pieces, Findings& findings) {
  if (pieces.size() < 2) return;
  const Piece& largest = *std::ranges::max_element(pieces, {}, &Piece::volume);
  Piece loose;
  for (const Piece& piece : pieces) {
    if (&piece != &largest) loose.take_in(piece);
  }
  Piece all = loose;
  all.take_in(largest);

  const bool is_fault = model.demands.one_full_body;
  const auto about = [&](const Piece& piece) {
    const std::set<Index> owners(piece.owners.begin(), piece.owners.end());
    return finding_about(model, "disconnected", is_fault ? Severity::error : Severity::note,
                         {owners.begin(), owners.end()});
  };
  Finding finding = about(all);
  finding.volume = loose.volume;
  finding.point = loose.point;
  finding.message = fmt::format(
      "there are {} separate pieces; apart from the largest ({}) lies {} ({})", pieces.size(),
      names_in(about(largest)), size_and_place(finding, loose.clearance), names_in(about(loose)));
  if (is_fault) finding.advice = "join them with a region, or mesh each in a geometry of its own";
  findings.push_back(std::move(finding));
}

}  // namespace deckmesh
