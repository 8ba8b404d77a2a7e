#include "formats/writers/gdml/expressible.h"

#include <fmt/format.h>

#include "formats/writers/gdml/sweeps.h"
#include "kernel/analytic/analytic.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/meshes/shells.h"
#include "kernel/rounding/rounding.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"
#include "kernel/support/words.h"

namespace deckmesh::gdml {
namespace {

/// What takes the place of one shape.
struct Replacement {
  /// Their union. There are none if the shape crosses itself.
  std::vector<Shape> shapes;
  bool is_faceted = false;
};

/// `least_hole` is the least radius that Geant4 allows the hole of a torus.
std::optional<Replacement> replacement_for(const Shape& shape, const Fineness& fineness,
                                           double least_hole) {
  if (const auto* cone = std::get_if<EccentricCone>(&shape); cone != nullptr && cone->offset == 0) {
    return Replacement{{Cone{cone->frame.place({{0, 0, cone->length / 2}}), cone->start_radius,
                             cone->end_radius, cone->length}}};
  }
  const bool needs_facets = std::visit(
      Overloaded{[&](const Bend& bend) { return bend.bend_radius < bend.radius + least_hole; },
                 [](const Sweep& sweep) { return !is_analytic(sweep); },
                 [](const EccentricCone& /*cone*/) { return true; },
                 [](const auto& /*other*/) { return false; }},
      shape);
  const auto* set = std::get_if<FaceSet>(&shape);
  if (!needs_facets && (set == nullptr || set->faces->record().is_sound)) return std::nullopt;

  Mesh mesh = facet_entity(in_frame(shape, {}), fineness);
  mesh = rounded(mesh, bounds_of(mesh).magnitude(), Precision::float64, 0, Touches::kept_apart);
  std::vector<Mesh> bodies = bodies_of(mesh);
  if (std::ranges::any_of(bodies, [](const Mesh& body) { return find_crossing(body).has_value(); }))
    return Replacement{};
  if (!needs_facets && bodies.size() == 1) return std::nullopt;
  Replacement result{{}, needs_facets};
  for (Mesh& body : bodies)
    result.shapes.emplace_back(
        FaceSet{frame_of(shape), std::make_shared<FaceMesh>(std::move(body))});
  return result;
}

}  // namespace

void make_expressible(Model& model, std::span<Bounds> boxes, const Fineness& fineness,
                      const Unit& unit, Diagnostics& diagnostics) {
  const double least_hole = 2e-6 * millimetre.in(unit);
  std::vector<std::optional<Replacement>> replacements(model.shapes.size());
  parallel_for_in_order(replacements.size(), [&](std::size_t i) {
    replacements[i] = replacement_for(model.shapes[i], fineness, least_hole);
  });

  std::vector<std::string_view> faceted;
  const auto replace = [&](const auto& self, Expression& expression, const Region& region) -> void {
    for (Expression& operand : expression.operands) self(self, operand, region);
    if (!expression.is_leaf() || !replacements[expression.shape]) return;
    const Index old = expression.shape;
    const auto& [shapes, is_faceted] = *replacements[old];
    if (is_faceted && (faceted.empty() || faceted.back() != region.name))
      faceted.emplace_back(region.name);
    if (shapes.empty()) {
      diagnostics.push_back(
          {.severity = Severity::warning,
           .message = fmt::format(
               "a mesh of '{}' crosses itself, so it bounds no solid and is left out", region.name),
           .location = region.source,
           .left_out = 1});
    }
    expression = {};
    for (const Shape& shape : shapes) {
      expression.operands.push_back(inside_or_on(model.add(shape)));
      if (!model.slack.empty()) model.slack.push_back(model.slack[old]);
    }
  };
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    Region& region = model.regions[i];
    bool changes = false;
    region.expression.for_each_shape(
        [&](Index shape) { changes = changes || replacements[shape]; });
    if (!changes) continue;
    replace(replace, region.expression, region);
    boxes[i] = bounds_of(region.expression, model.shapes);
  }
  for (Template& original : model.templates) {
    std::vector<Shape> shapes;
    for (const Shape& shape : original.shapes) {
      const Replacement replacement =
          replacement_for(shape, fineness, least_hole).value_or(Replacement{{shape}});
      shapes.insert(shapes.end(), replacement.shapes.begin(), replacement.shapes.end());
    }
    original = {original.name, std::move(shapes)};
  }
  if (faceted.empty()) return;
  diagnostics.push_back(
      {Severity::note,
       fmt::format("GDML has no true solid for some of {}, which is faceted to {:.3g} {}",
                   list_of(faceted, "and", 4), fineness.tolerance, unit.name)});
}

void move_to_origin(Model& model, const Vec3& origin) {
  const auto move = [&](Vec3& point) { point = point - origin; };
  for (Instance& instance : model.instances) move(instance.frame.origin);
  for (Shape& shape : model.shapes) {
    std::visit(
        Overloaded{
            [&](HalfSpace& plane) { plane.offset -= dot(plane.normal, origin); },
            [&](Tetrahedron& tetrahedron) { std::ranges::for_each(tetrahedron.corners, move); },
            [&](Polyhedron& polyhedron) { std::ranges::for_each(polyhedron.mesh.vertices, move); },
            [&](Parallelepiped& block) { move(block.corner); }, [](Sheet& /*unused*/) {},
            [&](auto& other) { move(other.frame.origin); }},
        shape);
  }
}

}  // namespace deckmesh::gdml
