#include <fmt/format.h>

#include <set>

#include "kernel/rules/rules.h"
#include "kernel/space/shared_cells.h"

namespace deckmesh {
namespace {

/// How one region lies among the others.
struct Cover {
  double volume = 0;
  double covered = 0;
  std::set<Index> others;

  bool is_all_covered() const { return covered > 0.999 * volume; }
};

std::string advice_for(const Model& model, const std::vector<Cover>& covers, Index first,
                       Index second) {
  const auto rank = [&](Index region) {
    return std::pair{covers[region].is_all_covered(), covers[region].others.size()};
  };
  // A region that others cover entirely was probably made only to be named by them.
  const Index helper = rank(first) > rank(second) ? first : second;
  const std::string& name = model.regions[helper].name;
  if (covers[helper].is_all_covered() && covers[helper].others.size() > 1) {
    return fmt::format("{0} seems to be a helper: `--exclude {0}`", name);
  }
  if (covers[helper].is_all_covered()) {
    return fmt::format(
        "{0} lies wholly in {1}: take it out of {1}, or if it is a helper, `--exclude {0}`", name,
        model.regions[first + second - helper].name);
  }
  return fmt::format("move a surface, or take {} out of {}, as `convert` does",
                     model.regions[second].name, model.regions[first].name);
}

std::vector<Cover> covers_in(const Survey& survey) {
  std::vector<Cover> covers(survey.model.regions.size());
  for (const Cell& cell : survey.cells) {
    if (!cell.is_real) continue;
    for (const Index region : cell.holders) {
      covers[region].volume += cell.volume;
      if (cell.holders.size() > 1) covers[region].covered += cell.volume;
      for (const Index other : cell.holders) {
        if (region != other && cell.is_confirmed) covers[region].others.insert(other);
      }
    }
  }
  return covers;
}

}  // namespace

void find_overlaps(const Survey& survey, Findings& findings) {
  if (!survey.model.demands.no_overlaps) return;
  const std::vector<Cover> covers = covers_in(survey);
  for (const auto& [pair, cells] : shared_cells(survey)) {
    if (!confirm_or_doubt(survey, cells, {pair.first, pair.second}, "{} overlap", findings) ||
        is_contact(survey, pair, cells))
      continue;
    Finding finding =
        finding_about(survey.model, "overlap", Severity::error, {pair.first, pair.second});
    const Cell& best = measure_cells(survey, cells, finding);
    finding.message =
        fmt::format("{} share {}", names_in(finding), size_and_place(finding, best.clearance));
    finding.mesh = survey.boundary_of(cells);
    finding.advice = advice_for(survey.model, covers, pair.first, pair.second);
    findings.push_back(std::move(finding));
  }
}

}  // namespace deckmesh
