#pragma once

#include "kernel/finding.h"
#include "kernel/rules/clash_rules.h"
#include "kernel/space/survey.h"

// The rules of docs/check.md. Each adds its findings to a list.
namespace deckmesh {

using Findings = std::vector<Finding>;

void find_overlaps(const Survey& survey, Findings& findings);
void find_voids(const Survey& survey, Findings& findings);

/// A connected part of the union of the regions.
struct Piece {
  /// In any order, and perhaps more than once.
  std::vector<Index> owners{};
  double volume = 0;
  /// The point in it with the most room around it that was found.
  std::optional<Vec3> point{};
  double clearance = 0;

  void take_in(const Piece& other);
};
/// Which regions count as being in a piece: those that show there, or the covered ones too.
enum class Members { owners, holders };
/// `pinched`.
std::vector<Piece> find_pieces(const Survey& survey, Members members, Findings& findings);
/// `disconnected`.
void report_pieces(const Model& model, const std::vector<Piece>& pieces, Findings& findings);

void find_bad_interfaces(const Survey& survey, Findings& findings);
/// `empty` and `hidden`, among the regions that are `wanted`.
void find_absent_regions(const Survey& survey, const std::vector<bool>& wanted, Findings& findings);
/// `open-mesh` and `self-intersection`. Such regions cannot be surveyed, so they are returned.
std::vector<Index> find_bad_meshes(const Model& model, Findings& findings);

/// All the rules that apply to a model of independent objects, for those that are `wanted`.
Findings check_objects(const Scope& scope, const std::vector<bool>& wanted,
                       const ClashRules& rules);

Finding finding_of_empty(const Model& model, Index region);
/// A finding about these regions, with nothing measured yet.
Finding finding_about(const Model& model, std::string rule, Severity severity,
                      const std::vector<Index>& regions);
/// Gives a finding the volume of some cells and the best point in them, whose cell is returned.
const Cell& measure_cells(const Survey& survey, const std::vector<Index>& cells, Finding& finding);
/// Whether the true shapes confirm any of the cells. If they do not and one is doubtful, adds an
/// `undecided` finding about the regions. In the question, {} stands for their names.
bool confirm_or_doubt(const Survey& survey, const std::vector<Index>& cells,
                      const std::vector<Index>& regions, std::string_view question,
                      Findings& findings);
/// "volume 2 at (1.5, 2, 1.5)".
std::string size_and_place(const Finding& finding, double clearance);
/// "a, b and 3 more".
std::string names_in(const Finding& finding);

}  // namespace deckmesh
