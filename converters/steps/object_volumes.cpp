#include "converters/steps/object_volumes.h"

#include "converters/steps/entity_union.h"
#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entity_measures.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/faceting/facet_section.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/space/neighbours.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

TrueVolume volume_of_union(const Scope& scope, std::span<const Index> entities) {
  const Shape& first = scope.model.shapes[entities[0]];
  if (entities.size() == 1 && scope.crop && !scope.crop->meets(bounds_of(first))) return {};
  if (entities.size() == 1 && (!scope.crop || scope.crop->holds(bounds_of(first)))) {
    if (!is_curved(first)) return {volume(facet_entity(in_frame(first, {}), scope.fineness))};
    const std::optional<double> closed_form = volume_of_entity(first);
    if (closed_form && has_plain_section(first)) return {*closed_form};
  }
  const EntityUnion all(scope, entities);
  TrueVolume result = true_volumes(all.scope(), std::array<Index, 1>{0}, 1)[0];
  // What crosses itself bounds no solid, and counts as its mesh does.
  for (const auto& [object, mesh] : all.left_out()) result.volume += volume(mesh);
  return result;
}

}  // namespace

TrueVolumes object_volumes(const Prepared& prepared, const MeshOptions& options) {
  const Model& model = prepared.model();
  const Selection& selection = prepared.selection;
  const Buckets<Index> entities_in = entities_of_solids(prepared);
  const Joints joints(model);
  const bool is_fused = options.grouping != Grouping::part || options.manifold;
  TrueVolumes result(selection.solids.size());
  parallel_for_in_order(result.size(), [&](std::size_t part) {
    const std::span<const Index> entities = entities_in[part];
    const bool is_flat = std::ranges::none_of(
        entities, [&](Index entity) { return is_curved(model.shapes[entity]); });
    if (is_flat && (is_fused || entities.size() == 1)) return;
    const std::vector<std::vector<Index>> groups = overlapping_entities(model, entities, joints);
    if (is_flat && groups.size() == entities.size()) return;
    std::vector<TrueVolume> volumes(groups.size());
    parallel_for_in_order(groups.size(), [&](std::size_t i) {
      volumes[i] = volume_of_union(prepared.scope(), groups[i]);
    });
    TrueVolume& sum = result[part].emplace();
    for (const auto& [volume, error] : volumes) sum = {sum.volume + volume, sum.error + error};
  });
  return result;
}

}  // namespace deckmesh
