#include "kernel/nesting/layers.h"

#include <fmt/format.h>

#include <set>

#include "kernel/space/shared_cells.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

std::vector<bool> showing_regions(const Survey& survey) {
  const Model& model = survey.model;
  const double slack = Bounds::of(model.slack).magnitude();
  std::vector<bool> shows(model.regions.size());
  std::vector<double> whole(shows.size());
  std::vector<double> visible(shows.size());
  for (Index number = 0; number < survey.cells.size(); ++number) {
    const Cell& cell = survey.cells[number];
    if (!cell.is_real || cell.holders.empty()) continue;
    const Index owner = cell.holders.back();
    for (const Index region : cell.holders) whole[region] += cell.volume;
    if (cell.is_confirmed) visible[owner] += cell.volume;
    if (shows[owner]) continue;
    shows[owner] =
        model.slack.empty()
            ? cell.is_confirmed || cell.is_doubtful
            : cell.is_confirmed && cell.volume > slack * area(survey.boundary_of({number}));
  }
  // What rounding leaves of a covered object is nothing, but an object may be that thin itself.
  for (std::size_t region = 0; region < shows.size(); ++region)
    shows[region] = shows[region] || visible[region] > whole[region] / 10;
  return shows;
}

std::vector<std::optional<Remnant>> remnants_in(const Survey& survey) {
  std::vector<Remnant> sums(survey.model.regions.size());
  const auto owner_of = [&](Index cell) {
    return survey.cells[cell].holders.empty() ? no_index : survey.cells[cell].holders.back();
  };
  for (Index cell = 0; cell < survey.cells.size(); ++cell) {
    if (owner_of(cell) != no_index) sums[owner_of(cell)].volume += survey.cells[cell].volume;
  }
  for (const Wall& wall : survey.walls) {
    if (owner_of(wall.front) == owner_of(wall.back)) continue;
    double size = 0;
    for (const auto& [a, b, c] : wall.patch.triangles)
      size +=
          length(cross(survey.vertex(b) - survey.vertex(a), survey.vertex(c) - survey.vertex(a))) /
          2;
    for (const Index owner : {owner_of(wall.front), owner_of(wall.back)}) {
      if (owner != no_index) sums[owner].area += size;
    }
  }
  return {sums.begin(), sums.end()};
}

}  // namespace

void Layers::warn_of_clashes(const Model& model, Diagnostics& diagnostics) const {
  std::set<Index> losers;
  std::size_t clashes = 0;
  for (const auto& [pair, overlap] : overlaps) {
    if (overlap.is_clash) losers.insert(pair.first);
    clashes += overlap.is_clash ? 1 : 0;
  }
  if (clashes == 0) return;
  std::vector<std::string_view> covered;
  for (const Index object : losers) {
    if (!shows[object]) covered.emplace_back(model.regions[object].name);
  }
  diagnostics.push_back(
      {Severity::warning, fmt::format("this format cannot hold overlaps, so in {} the later object "
                                      "took the space from {}{}; `check` lists them",
                                      clashes == 1 ? "1 clash" : fmt::format("{} clashes", clashes),
                                      count_of(losers.size(), "earlier object"),
                                      covered.empty() ? ""
                                                      : fmt::format(", and left nothing of {}",
                                                                    list_of(covered, "and", 4)))});
  diagnostics.back().left_out = covered.size();
}

Layers layers_in(const Survey& survey) {
  Layers result{showing_regions(survey), remnants_in(survey)};
  std::vector<std::size_t> cell_counts(result.shows.size());
  for (const Cell& cell : survey.cells) {
    for (const Index region : cell.holders) cell_counts[region] += cell.is_real ? 1 : 0;
  }
  for (const auto& [pair, cells] : shared_cells(survey))
    result.overlaps[pair] = {cells.size() == cell_counts[pair.second],
                             !is_contact(survey, pair, cells)};
  return result;
}

}  // namespace deckmesh
