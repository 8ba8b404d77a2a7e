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
  for (const Index number : cells) {
    const Cell& cell = survey.cells[number];
    volume += cell.volume;
    if (std::pair{cell.is_confirmed, cell.clearance} >
        std::pair{best->is_confirmed, best->clearance})
      best = &cell;
  }
  finding.volume = volume;
  if (best->clearance > 0) finding.point = best->point;
  return *best;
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
