#include "converters/steps/entity_union.h"

#include "kernel/analytic/analytic.h"

namespace deckmesh {

Buckets<Index> entities_of_solids(const Prepared& prepared) {
  const std::vector<Region>& objects = prepared.model().regions;
  return {prepared.selection.solids.size(), [&](auto add) {
            for (Index object = 0; object < objects.size(); ++object) {
              if (prepared.is_selected(object))
                objects[object].expression.for_each_shape(
                    [&](Index shape) { add(prepared.selection.part_of_region[object], shape); });
            }
          }};
}

EntityUnion::EntityUnion(const Scope& whole, std::span<const Index> entities,
                         std::optional<Fineness> fineness)
    : crop_(whole.crop) {
  Model model;
  Expression& all = model.regions.emplace_back().expression;
  for (const Index entity : entities)
    all.operands.push_back(inside_or_on(model.add(whole.model.shapes[entity])));
  fineness_ = fineness.value_or(Fineness{bounds_of(all, model.shapes).diagonal()});
  excerpt_ = excerpt_of(model, std::array<Index, 1>{0}, Joints(model), fineness_, Seats::unjoined);
}

}  // namespace deckmesh
