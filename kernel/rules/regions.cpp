// The rules about one region by itself.

#include <fmt/format.h>

#include <set>

#include "kernel/meshes/crossings.h"
#include "kernel/rules/rules.h"

namespace deckmesh {

Finding finding_of_empty(const Model& model, Index region) {
  Finding finding = finding_about(model, "empty", Severity::warning, {region});
  finding.volume = 0;
  finding.message = fmt::format("{} has no volume", names_in(finding));
  finding.advice = "check its sizes";
  return finding;
}

void find_absent_regions(const Survey& survey, const std::vector<bool>& wanted,
                         Findings& findings) {
  std::vector<std::vector<Index>> cells_of(wanted.size());
  std::vector<std::vector<Index>> doubts(wanted.size());
  std::vector<bool> shows(wanted.size());
  for (Index number = 0; number < survey.cells.size(); ++number) {
    const Cell& cell = survey.cells[number];
    if (cell.is_doubtful && !cell.holders.empty()) doubts[cell.holders.back()].push_back(number);
    if (!cell.is_confirmed || cell.holders.empty()) continue;
    for (const Index region : cell.holders) cells_of[region].push_back(number);
    shows[cell.holders.back()] = true;
  }
  for (Index region = 0; region < wanted.size(); ++region) {
    if (!wanted[region] || shows[region]) continue;
    if (!doubts[region].empty()) {
      confirm_or_doubt(survey, doubts[region], {region}, "anything is left of {}", findings);
      continue;
    }
    if (cells_of[region].empty()) {
      findings.push_back(finding_of_empty(survey.model, region));
      findings.back().advice += ", and which side of each surface it takes";
      continue;
    }
    Finding finding = finding_about(survey.model, "hidden", Severity::warning, {region});
    std::set<Index> covers;
    for (const Index cell : cells_of[region]) covers.insert(survey.cells[cell].holders.back());
    const double clearance = measure_cells(survey, cells_of[region], finding).clearance;
    finding.message = fmt::format(
        "all of {}, {}, is covered by {}", names_in(finding), size_and_place(finding, clearance),
        names_in(finding_about(survey.model, "", Severity::note, {covers.begin(), covers.end()})));
    finding.advice = "remove it, or define it later";
    findings.push_back(std::move(finding));
  }
}

std::vector<Index> find_bad_meshes(const Model& model, Findings& findings) {
  std::vector<Index> regions;
  for (Index region = 0; region < model.regions.size(); ++region) {
    model.regions[region].expression.for_each_shape([&](Index shape) {
      const auto* polyhedron = std::get_if<Polyhedron>(&model.shapes[shape]);
      if (polyhedron == nullptr || (!regions.empty() && regions.back() == region)) return;
      const Mesh& mesh = polyhedron->mesh;
      const bool is_open = !is_closed(mesh);
      const std::optional<Index> triangle = is_open ? 0 : find_crossing(mesh);
      if (!triangle) return;
      Finding finding = finding_about(model, is_open ? "open-mesh" : "self-intersection",
                                      Severity::warning, {region});
      const auto [a, b, c] = mesh.corners(mesh.triangles[*triangle]);
      finding.area = area(mesh);
      finding.point = (a + b + c) / 3;
      finding.message =
          fmt::format("the mesh of {} {}, so it bounds no solid and is not checked further",
                      names_in(finding), is_open ? "is open" : "crosses itself");
      findings.push_back(std::move(finding));
      regions.push_back(region);
    });
  }
  return regions;
}

}  // namespace deckmesh
