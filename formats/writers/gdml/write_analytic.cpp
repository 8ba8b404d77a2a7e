#include "formats/writers/gdml/document.h"
#include "formats/writers/gdml/expressible.h"
#include "formats/writers/gdml/lowering.h"
#include "formats/writers/gdml/writer.h"
#include "kernel/analytic/analytic.h"
#include "kernel/nesting/pieces.h"

namespace deckmesh::gdml {
namespace {

class AnalyticWriter {
 public:
  AnalyticWriter(const WriteJob& job, ModelJob input)
      : job_(job),
        input_(std::move(input)),
        model_(input_.model),
        notation_(model_.unit, job.unit),
        solids_(notation_, job.options.prefix) {}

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
    const std::vector<RegionPiece> pieces =
        pieces_of({model_, input_.boxes, input_.fineness, input_.crop}, nesting);
    move_to_origin(model_, origin_);

    place(pieces, no_index, nesting);
    warn_of_slivers();
    for (const Placed& placed : placements_) {
      if (placed.part != nullptr) is_written[placed.part - job_.parts.data()] = true;
    }
    if (std::ranges::count(is_written, true) > 0)
      write_document(job_, placements_, solids_, bounds, site, files);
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

  void place(std::span<const RegionPiece> pieces, Index mother, const Nesting& nesting) {
    for (const RegionPiece& piece : pieces) {
      const Index part = input_.part_of_region[piece.region];
      const Region& region = model_.regions[piece.region];
      Placed placed{{},
                    input_.boxes[piece.region],
                    part == no_index ? nullptr : &job_.parts[part],
                    mother,
                    false,
                    piece.is_inner};
      // A hollow needs a volume only to take the place of a part.
      const bool is_needed =
          part != no_index || (mother != no_index && placements_[mother].part != nullptr);
      const bool is_placed = is_needed && blaming(region.source, region.name,
                                                  [&] { return give_solid(piece, placed); });
      if (is_placed && piece.daughters.empty() && !piece.is_parted &&
          is_sliver(placed.solid, nesting.remnants[piece.region]))
        slivers_.emplace_back(region.name);
      if (is_placed) placements_.push_back(placed);
      place(piece.daughters, is_placed ? static_cast<Index>(placements_.size() - 1) : mother,
            nesting);
    }
  }

  /// Geant4 gives up on a boolean if 100,000 random points on its operands miss its surface.
  bool is_sliver(const Solid& solid, const std::optional<Remnant>& remnant) const {
    return remnant && solids_.is_boolean(solid) &&
           (remnant->area < 1e-4 * solids_.operand_area(solid) ||
            2 * remnant->volume < 1000 * notation_.tolerance() * remnant->area);
  }

  void warn_of_slivers() const {
    if (slivers_.empty()) return;
    job_.diagnostics.push_back(
        {Severity::warning,
         fmt::format("only a sliver is left of {}, which Geant4's overlap check may fail to find, "
                     "and in which tracks may stick; --solids mesh or --exclude avoids that",
                     list_of(slivers_, "and", 8))});
  }

  /// Returns whether there is one.
  bool give_solid(const RegionPiece& piece, Placed& placed) {
    const Region& region = model_.regions[piece.region];
    const Bounds bounds = bounds_of(piece.shape, model_.shapes);
    if (bounds.empty()) return false;
    Expression expression = all_of({piece.shape});
    if (crop_ != no_index && !bounds_of(model_.shapes[crop_]).holds(bounds))
      expression.operands.push_back(inside_or_on(crop_));
    for (const Index cutter : piece.cut_by)
      expression.operands.push_back(complement(model_.regions[cutter].expression));
    placed.is_repeated = region.instance != no_index && region.attributes &&
                         expression.operands.size() == 1 && !piece.is_parted;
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
  std::vector<Placed> placements_;
  std::vector<std::string_view> slivers_;
  std::map<Index, std::optional<Solid>> templates_;
};

}  // namespace

std::vector<bool> write_analytic(const WriteJob& job, ModelJob model, OutputFiles& files) {
  return AnalyticWriter(job, std::move(model)).write(files);
}

}  // namespace deckmesh::gdml
