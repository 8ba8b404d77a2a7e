#include "formats/writers/gdml/document.h"
#include "formats/writers/gdml/expressible.h"
#include "formats/writers/gdml/lowering.h"
#include "formats/writers/gdml/writer.h"
#include "kernel/analytic/analytic.h"

namespace deckmesh::gdml {
namespace {

class AnalyticWriter {
 public:
  AnalyticWriter(const WriteJob& job, ModelJob input)
      : job_(job),
        input_(std::move(input)),
        model_(input_.model),
        notation_(model_.unit, job.unit),
        solids_(notation_) {}

  std::vector<bool> write(OutputFiles& files) {
    const Nesting nesting = nest();
    Bounds bounds;
    for (std::size_t i = 0; i < nesting.shows.size(); ++i) {
      if (nesting.shows[i]) bounds.include(input_.boxes[i]);
    }
    if (input_.crop) bounds = bounds.intersection(*input_.crop);
    std::vector<bool> is_written(job_.parts.size());
    if (bounds.empty()) return is_written;
    if (input_.crop) crop_ = model_.add(box_of(*input_.crop));
    bounds = {bounds.low - input_.offset, bounds.high - input_.offset};
    const Vec3 site = origin_for(bounds, model_.unit);
    origin_ = input_.offset + site;
    move_to_origin(model_, origin_);

    const std::vector<Placed> placements = place(nesting);
    for (const Placed& placed : placements) {
      if (placed.part != nullptr) is_written[placed.part - job_.parts.data()] = true;
    }
    if (std::ranges::count(is_written, true) > 0)
      write_document(job_, placements, solids_, bounds, site, files);
    return is_written;
  }

 private:
  Nesting nest() {
    make_expressible(model_, input_.boxes, input_.fineness, model_.unit, job_.diagnostics);
    Nesting nesting = input_.nest({model_, input_.boxes, input_.fineness, input_.crop});
    for (auto& [shape, mesh] : nesting.closed_sheets)
      model_.shapes[shape] = Polyhedron{std::move(mesh)};
    if (!nesting.closed_sheets.empty()) input_.boxes = region_bounds(model_);
    return nesting;
  }

  std::vector<Placed> place(const Nesting& nesting) {
    const std::vector<NestedRegion>& tree = nesting.tree;
    std::vector<Placed> placements;
    std::vector<Index> place_of(tree.size(), no_index);
    for (Index region = 0; region < tree.size(); ++region) {
      const Index part = input_.part_of_region[region];
      const Index mother = tree[region].mother;
      Placed placed{{},
                    part == no_index ? nullptr : &job_.parts[part],
                    mother == no_index ? no_index : place_of[mother]};
      // A hollow needs a volume only to take the place of a part.
      const bool is_in_part =
          placed.mother != no_index && placements[placed.mother].part != nullptr;
      place_of[region] = placed.mother;
      if (!nesting.shows[region] || (part == no_index && !is_in_part)) continue;
      const Region& own = model_.regions[region];
      if (!blaming(own.source, own.name,
                   [&] { return give_solid(own, tree[region].cut_by, placed); }))
        continue;
      place_of[region] = static_cast<Index>(placements.size());
      placements.push_back(placed);
    }
    return placements;
  }

  /// Returns whether there is one.
  bool give_solid(const Region& region, const std::vector<Index>& cutters, Placed& placed) {
    const Bounds bounds = bounds_of(region.expression, model_.shapes);
    Expression expression = all_of({region.expression});
    if (crop_ != no_index && !bounds_of(model_.shapes[crop_]).holds(bounds))
      expression.operands.push_back(inside_or_on(crop_));
    for (const Index cutter : cutters)
      expression.operands.push_back(complement(model_.regions[cutter].expression));
    placed.is_repeated =
        region.instance != no_index && region.attributes && expression.operands.size() == 1;
    const std::optional<Solid> solid =
        placed.is_repeated
            ? instance_solid(model_.instances[region.instance])
            : solid_of(expression, model_.shapes, bounds.magnitude() + magnitude(origin_), solids_);
    if (solid) placed.solid = *solid;
    return solid.has_value();
  }

  std::optional<Solid> instance_solid(const Instance& instance) {
    const auto [entry, is_new] = templates_.try_emplace(instance.original);
    if (is_new) {
      const std::vector<Shape>& shapes = model_.templates[instance.original].shapes;
      Expression all;
      for (Index shape = 0; shape < shapes.size(); ++shape)
        all.operands.push_back(inside_or_on(shape));
      entry->second = solid_of(all, shapes, bounds_of(all, shapes).magnitude(), solids_);
    }
    if (!entry->second) return std::nullopt;
    return Solid{entry->second->number, instance.frame.place(entry->second->frame)};
  }

  const WriteJob& job_;
  ModelJob input_;
  Model& model_;
  Notation notation_;
  Solids solids_;
  Vec3 origin_;
  Index crop_ = no_index;
  std::map<Index, std::optional<Solid>> templates_;
};

}  // namespace

std::vector<bool> write_analytic(const WriteJob& job, ModelJob model, OutputFiles& files) {
  return AnalyticWriter(job, std::move(model)).write(files);
}

}  // namespace deckmesh::gdml
