#include <fmt/format.h>

#include "kernel/geometry/point_text.h"
#include "kernel/rules/rules.h"
#include "kernel/support/words.h"

namespace deckmesh {

Finding finding_about(const Model& model, std::string rule, Severity severity,
                      const std::vector<Index>& regions) {
  Finding finding{std::move(rule), severity};
  for (const Index region : regions) {
    finding.parts.push_back(model.regions[region].name);
    finding.sources.push_back(model.regions[region].source);
  }
  return finding;
}

const Cell& measure_cells(const Survey& survey, const std::vector<Index>& cells, Finding& finding) {
  const Cell* best = &survey.cells[cells.front()];
  double volume = 0;
  double confirmed = 0;
  for (const Index number : cells) {
    const Cell& cell = survey.cells[number];
    volume += cell.volume;
    if (cell.is_confirmed) confirmed += cell.volume;
    if (std::pair{cell.is_confirmed, cell.clearance} >
        std::pair{best->is_confirmed, best->clearance})
      best = &cell;
  }
  finding.volume = std::abs(volume - confirmed) < confirmed / 100 ? volume : confirmed;
  if (best->clearance > 0) finding.point = best->point;
  return *best;
}

bool confirm_or_doubt(const Survey& survey, const std::vector<Index>& cells,
                      const std::vector<Index>& regions, std::string_view question,
                      Findings& findings) {
  if (std::ranges::any_of(cells, [&](Index cell) { return survey.cells[cell].is_confirmed; }))
    return true;
  const auto doubtful =
      std::ranges::find_if(cells, [&](Index cell) { return survey.cells[cell].is_doubtful; });
  if (doubtful == cells.end()) return false;
  const Cell& cell = survey.cells[*doubtful];
  Finding& finding =
      findings.emplace_back(finding_about(survey.model, "undecided", Severity::warning, regions));
  finding.volume = std::abs(cell.volume);
  finding.point = cell.point;
  finding.message = fmt::format(
      "cannot tell whether {} near {}", fmt::format(fmt::runtime(question), names_in(finding)),
      point_text(cell.point, std::max(cell.clearance / 10, noise * magnitude(cell.point))));
  finding.advice =
      "the surfaces there run too close for too long; `probe` says who holds a point, and a "
      "smaller --tolerance may settle it";
  return false;
}

std::string size_and_place(const Finding& finding, double clearance) {
  const std::string size = finding.area ? fmt::format("area {:.6g}", *finding.area)
                                        : fmt::format("volume {:.6g}", finding.volume.value_or(0));
  return finding.point ? fmt::format("{} at {}", size, point_text(*finding.point, clearance / 10))
                       : size;
}

std::string names_in(const Finding& finding) {
  return list_of({finding.parts.begin(), finding.parts.end()}, "and", 4);
}

}  // namespace deckmesh
