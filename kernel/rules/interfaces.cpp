#include <fmt/format.h>

#include <map>

#include "kernel/analytic/analytic.h"
#include "kernel/rules/rules.h"

namespace deckmesh {
namespace {

/// A mention of a shape as LaGriT writes it, and the word that differs from it only on the surface.
struct Relation {
  Index shape;
  std::string_view word;
  std::string_view other_word;
  bool takes_surface;
};

void list_relations(const Expression& expression, bool negated, std::vector<Relation>& relations) {
  if (expression.is_leaf()) {
    const bool takes_surface = (expression.kind == Expression::Kind::inside_or_on) != negated;
    const std::string_view closed = negated ? "ge" : "le";
    const std::string_view open = negated ? "gt" : "lt";
    relations.push_back({expression.shape, takes_surface ? closed : open,
                         takes_surface ? open : closed, takes_surface});
  }
  for (const Expression& operand : expression.operands) {
    list_relations(operand, negated != (expression.kind == Expression::Kind::complement),
                   relations);
  }
}

bool lies_on(const Survey& survey, const Patch& patch, Index shape) {
  if (const Index solid = survey.scene.solid_of_shape[shape]; solid != no_index)
    return side_of(patch, solid) == Side::on;
  // A half-space may be just one face of a solid.
  return std::ranges::all_of(patch.triangles, [&](const Triangle& triangle) {
    return std::ranges::all_of(triangle, [&](Index vertex) {
      return side_of(survey.model.shapes[shape], survey.vertex(vertex)) == Side::on;
    });
  });
}

/// Names a word in one of the regions that makes it take the patch, or fail to.
std::string advice_for(const Survey& survey, const Patch& patch, const std::vector<Index>& regions,
                       bool is_shared) {
  const Model& model = survey.model;
  for (const Index region : regions) {
    std::vector<Relation> relations;
    list_relations(model.regions[region].expression, false, relations);
    for (const Relation& relation : relations) {
      if (relation.shape >= model.shape_names.size() || relation.takes_surface != is_shared ||
          !lies_on(survey, patch, relation.shape)) {
        continue;
      }
      return fmt::format("change `{1} {0}` to `{2} {0}` in {3}", model.shape_names[relation.shape],
                         relation.word, relation.other_word, model.regions[region].name);
    }
  }
  return is_shared ? "the flat end of a cylinder or cone counts as inside it; close one of them "
                     "with a plane"
                   : "";
}

Finding describe(const Survey& survey, const std::vector<Index>& regions, bool is_shared,
                 const std::vector<Index>& walls) {
  Finding finding = finding_about(
      survey.model, is_shared ? "interface-shared" : "interface-unowned", Severity::error, regions);
  finding.mesh = survey.mesh_of(walls);
  finding.area = area(finding.mesh);
  double widest = 0;
  for (const Index wall : walls) {
    const Patch& patch = survey.walls[wall].patch;
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
      const Triangle& triangle = patch.triangles[i];
      const Vec3& a = survey.vertex(triangle[0]);
      const Vec3& b = survey.vertex(triangle[1]);
      const Vec3& c = survey.vertex(triangle[2]);
      const double width =
          length(cross(b - a, c - a)) / (length(b - a) + length(c - b) + length(a - c));
      if (!(width > std::max(widest, noise * magnitude(a)))) continue;
      widest = width;
      finding.point = a + (b - a + (c - a)) / 3;
      if (const TrueFace* face = survey.scene.true_face(patch.solid, patch.faces[i]))
        finding.point = face->surface.foot_of(*finding.point);
    }
  }
  const std::string subject =
      is_shared ? names_in(finding) + " each take"
                : fmt::format("neither {} nor {} takes", finding.parts[0], finding.parts[1]);
  finding.message =
      fmt::format("{} their common face, of {}", subject, size_and_place(finding, widest / 100));
  finding.advice = advice_for(survey, survey.walls[walls.front()].patch, regions, is_shared);
  return finding;
}

}  // namespace

void find_bad_interfaces(const Survey& survey, Findings& findings) {
  if (!survey.model.demands.owned_interfaces) return;
  const Owners owners(survey.scene);
  std::map<std::pair<std::vector<Index>, bool>, std::vector<Index>> walls_of_fault;
  for (Index number = 0; number < survey.walls.size(); ++number) {
    const Wall& wall = survey.walls[number];
    const Cell& front = survey.cells[wall.front];
    const Cell& back = survey.cells[wall.back];
    // The faces of overlaps and voids are left to those rules.
    if (front.holders.size() != 1 || back.holders.size() != 1 || front.holders == back.holders)
      continue;
    if (!front.is_confirmed || !back.is_confirmed) continue;
    std::vector<Index> regions = owners.holders(wall.patch);
    if (regions.size() == 1) continue;
    const bool is_shared = !regions.empty();
    if (!is_shared)
      regions = {std::min(front.holders[0], back.holders[0]),
                 std::max(front.holders[0], back.holders[0])};
    walls_of_fault[{regions, is_shared}].push_back(number);
  }
  for (const auto& [fault, walls] : walls_of_fault) {
    Finding finding = describe(survey, fault.first, fault.second, walls);
    // With no triangle wider than noise, it has no point and is no face.
    if (finding.point) findings.push_back(std::move(finding));
  }
}

}  // namespace deckmesh
