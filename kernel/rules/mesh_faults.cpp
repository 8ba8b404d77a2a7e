#include "kernel/rules/mesh_faults.h"

#include <fmt/format.h>

#include "kernel/analytic/entities.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/mending/holes.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/shells.h"
#include "kernel/meshes/subsets.h"

namespace deckmesh {
namespace {

/// The middle of the triangle that lies nearest to the middle of them all.
Vec3 place_of(const Mesh& cap) {
  const Vec3 centre = bounds_of(cap).centre();
  std::pair<double, Vec3> nearest{Bounds::infinity, centre};
  for (Index i = 0; i < cap.triangles.size(); ++i)
    nearest = std::min(nearest, {length(middle_of(cap, i) - centre), middle_of(cap, i)});
  return nearest.second;
}

}  // namespace

void find_self_crossing(const Model& model, Index object, const Fineness& fineness,
                        bool is_left_out, Findings& findings) {
  const auto report = [&](double size, const Vec3& point, std::string_view outcome) {
    Finding& finding = findings.emplace_back(
        finding_about(model, "self-intersection", Severity::warning, {object}));
    finding.area = size;
    finding.point = point;
    finding.message = fmt::format("the mesh of {} crosses itself, {}", names_in(finding), outcome);
  };
  for (const Index entity : entities_of(model.regions[object])) {
    const Shape& shape = model.shapes[entity];
    const auto* set = std::get_if<FaceSet>(&shape);
    if (set == nullptr && !is_left_out) continue;
    if (set != nullptr && set->faces->record().is_sound) {
      const std::optional<Vec3>& crossing = set->faces->record().crossing;
      if (!crossing) continue;
      return report(area(set->faces->mesh()), set->frame.to_world(*crossing),
                    "as the file gives it; the mended solid is checked");
    }
    const Mesh mesh = welded(facet_entity(shape, fineness));
    if (const std::optional<Index> triangle = find_crossing(mesh)) {
      return report(area(mesh), middle_of(mesh, *triangle),
                    is_left_out ? "so it bounds no solid and counts as a surface"
                                : "where its shells meet; their union is checked");
    }
  }
}

void find_openings(const Model& model, const Surface& surface, Findings& findings) {
  const Finding blank = finding_about(model, "open-mesh", Severity::warning, {surface.region});
  Mesh sheets = welded(facet_entity(std::get<FaceSet>(surface.shape), {}));
  const Mesh bodies = take_bodies(sheets);
  std::vector<Hole> holes = holes_of(bodies);
  for (Hole& hole : holes) {
    Finding& finding = findings.emplace_back(blank);
    finding.area = area(hole.cap);
    finding.point = place_of(hole.cap);
    finding.edges = hole.edges;
    finding.message = fmt::format(
        "the mesh of {} has a hole of {} edges and {}, so it bounds no solid and "
        "counts as a surface",
        names_in(finding), hole.edges,
        size_and_place(finding, bounds_of(hole.cap).diagonal() / 10));
    if (model.language == "mesh") finding.advice = "--fill-holes closes it";
    finding.mesh = std::move(hole.cap);
  }
  if (holes.empty()) append(sheets, bodies);
  if (sheets.triangles.empty()) return;
  Finding& finding = findings.emplace_back(blank);
  finding.area = area(sheets);
  finding.point = point_on_open_edge(sheets);
  finding.message =
      fmt::format("the mesh of {} is open or flat, so it bounds no solid and counts as a surface",
                  names_in(finding));
}

}  // namespace deckmesh
