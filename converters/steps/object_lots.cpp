#include "converters/steps/object_lots.h"

#include "converters/steps/entity_union.h"
#include "converters/steps/layout.h"
#include "kernel/analytic/analytic.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/space/neighbours.h"

namespace deckmesh {
namespace {

/// Where a part is fused or cut, a face set that crosses itself has become a part of its own.
brep::Body body_of(const Scope& scope, std::span<const Index> entities, brep::Faceting faceting,
                   bool is_plain) {
  const Shape& first = scope.model.shapes[entities[0]];
  if (entities.size() == 1 && is_plain && !is_curved(first))
    return brep::body_of(facet_entity(first, scope.fineness));
  const EntityUnion all(
      scope, entities,
      faceting == brep::Faceting::as_shape ? std::optional(scope.fineness) : std::nullopt);
  brep::Body body =
      std::move(brep::bodies_of(all.scope(), std::array<Index, 1>{0}, 1, faceting)[0]);
  if (!is_plain) return body;
  for (const auto& [object, mesh] : all.left_out()) {
    brep::append(body.boundary, brep::boundary_of(mesh));
    body.volume.volume += volume(mesh);
  }
  return body;
}

brep::Lot lot_of(const Prepared& prepared, Index part, const std::vector<Index>& entities,
                 bool is_plain) {
  brep::Lot lot{{part},
                [=, &prepared](brep::Faceting faceting) {
                  std::vector<brep::Body> bodies;
                  bodies.push_back(body_of(prepared.scope(), entities, faceting, is_plain));
                  return bodies;
                },
                [=, &prepared](std::size_t /*body*/, const Vec3& point) {
                  return prepared.keeps(point) && std::ranges::any_of(entities, [&](Index entity) {
                           return side_of(prepared.model().shapes[entity], point) == Side::inside;
                         });
                }};
  for (std::size_t i = 0; entities.size() > 1 && i < entities.size(); ++i)
    lot.entities.push_back(lot_of(prepared, part, {entities[i]}, is_plain));
  return lot;
}

}  // namespace

std::vector<brep::Lot> object_lots(const Prepared& prepared, const MeshOptions& options) {
  const Model& model = prepared.model();
  const Buckets<Index> entities_in = entities_of_solids(prepared);
  const Joints joints(model);
  const bool is_fused = options.grouping != Grouping::part;
  std::vector<brep::Lot> lots;
  for (Index part = 0; part < prepared.selection.solids.size(); ++part) {
    std::vector<Index> entities(entities_in[part].begin(), entities_in[part].end());
    std::erase_if(entities, [&](Index entity) {
      return prepared.crop && !prepared.crop->meets(bounds_of(model.shapes[entity]));
    });
    const bool is_plain = prepared.layout.is_plain_object(
        prepared, static_cast<Index>(prepared.selection.solids[part].object - 1), options);
    for (const std::vector<Index>& group :
         overlapping_entities(model, entities, joints, is_fused)) {
      brep::Lot& lot = lots.emplace_back(lot_of(prepared, part, group, is_plain));
      if (!is_fused) continue;
      const std::vector<std::vector<Index>> pieces = overlapping_entities(model, group, joints);
      for (std::size_t i = 0; pieces.size() > 1 && i < pieces.size(); ++i)
        lot.pieces.push_back(lot_of(prepared, part, pieces[i], false));
    }
  }
  return lots;
}

}  // namespace deckmesh
