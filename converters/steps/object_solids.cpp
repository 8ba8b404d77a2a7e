#include "converters/steps/object_solids.h"

#include <unordered_map>

#include <fmt/format.h>

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entity_measures.h"
#include "kernel/faceting/excerpt.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/faceting/object_forms.h"
#include "kernel/faceting/overhang.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/nesting/layers.h"
#include "kernel/support/buckets.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// What comes of one part besides its mesh.
struct Outcome {
  Diagnostics diagnostics;
  /// Entities that could not be fused into it.
  std::vector<Part> extra_parts;
  /// Of a part that is faceted plainly, the sum of its entities' true volumes, or else zero.
  double true_volume = 0;
  /// Of one that is fused.
  std::unique_ptr<Misfit> misfit;
};

/// Whether to warn where one object has taken space from another.
enum class Clashes { ignored, told };

class ObjectAssembler {
 public:
  ObjectAssembler(Prepared& prepared, const SolidsJob& job)
      : scope_(prepared.scope()),
        model_(scope_.model),
        selection_(prepared.selection),
        job_(job),
        joints_(model_) {
    // Merged meshes are made from parts in their places.
    if (job.target.forms() != nullptr && job.options.grouping == Grouping::part &&
        !job.options.merge)
      forms_.emplace(model_, joints_, scope_.fineness, job.target.scale(), *job.target.forms());
  }

  Solids each_by_itself() {
    std::vector<Part>& parts = selection_.solids;
    const std::vector<Index> present = present_objects();
    const Buckets<Index> objects(parts.size(), [&](auto add) {
      for (const Index object : present) add(selection_.part_of_region[object], object);
    });
    std::vector<Outcome> outcomes(parts.size());
    // A single part is fused from many objects, which has stages of its own.
    std::optional<Stage> stage;
    if (parts.size() > 1) stage.emplace("faceting", parts.size());
    parallel_for_in_order(parts.size(), [&](std::size_t i) {
      if (stage) stage->advance();
      if (objects[i].empty()) return;
      const Region& first = model_.regions[objects[i][0]];
      for (const Index object : objects[i])
        parts[i].slack = std::max(parts[i].slack, slack_of(object));
      if (job_.options.grouping == Grouping::part && !job_.options.manifold &&
          !job_.options.edge_length && scope_.holds(objects[i][0])) {
        facet_plainly(first, parts[i], outcomes[i].diagnostics);
        outcomes[i].true_volume = sum_of_volumes(first);
      } else {
        auto fused =
            fuse(objects[i], {parts[i]}, std::vector<Index>(objects[i].size(), 0), outcomes[i]);
        if (!fused.empty()) parts[i] = std::move(fused[0]);
      }
    });
    note_plain_misfits(parts, outcomes);
    std::erase_if(
        parts, [](const Part& part) { return part.mesh.triangles.empty() && !part.placed.form; });
    for (Outcome& outcome : outcomes) take(outcome, parts);
    return {std::move(parts), {}, misfit_};
  }

  Solids sharing_space() {
    const std::vector<Index> objects = present_objects();
    std::vector<Index> part_of_object;
    part_of_object.reserve(objects.size());
    for (const Index object : objects) part_of_object.push_back(selection_.part_of_region[object]);
    Outcome outcome;
    std::vector<Part> parts =
        fuse(objects, std::move(selection_.solids), part_of_object, outcome, Clashes::told);
    take(outcome, parts);
    return {std::move(parts), {}, misfit_};
  }

 private:
  /// Those that are selected, have a solid and reach into the crop.
  std::vector<Index> present_objects() const {
    std::vector<Index> result;
    for (Index i = 0; i < model_.regions.size(); ++i) {
      const Expression& expression = model_.regions[i].expression;
      if (selection_.part_of_region[i] != no_index &&
          (expression.is_leaf() || !expression.operands.empty()) &&
          (!scope_.crop || scope_.crop->meets(scope_.boxes[i])))
        result.push_back(i);
    }
    return result;
  }

  /// As `Part::slack`.
  double slack_of(Index object) const {
    double most = 0;
    model_.regions[object].expression.for_each_shape([&](Index entity) {
      const double rounding = model_.slack.empty() ? 0 : length(model_.slack[entity]);
      most = std::max(most, rounding + overhang_of(model_.shapes[entity], scope_.fineness));
    });
    return job_.target.scale() * most;
  }

  /// Zero if it is flat, or if an entity has no closed form.
  double sum_of_volumes(const Region& object) const {
    double sum = 0;
    bool has_curves = false;
    object.expression.for_each_shape(
        [&](Index entity) { has_curves = has_curves || is_curved(model_.shapes[entity]); });
    if (!has_curves) return 0;
    object.expression.for_each_shape([&](Index entity) {
      const auto* set = std::get_if<FaceSet>(&model_.shapes[entity]);
      sum += set != nullptr ? volume(set->faces->mesh())
                            : volume_of_entity(model_.shapes[entity]).value_or(-Bounds::infinity);
    });
    return std::max(sum, 0.0);
  }

  void note_plain_misfits(std::span<const Part> parts, std::span<const Outcome> outcomes) {
    std::unordered_map<const Mesh*, double> volumes_of_forms;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (outcomes[i].true_volume == 0 || parts[i].triangle_count() == 0) continue;
      const auto& [form, frame, stretch] = parts[i].placed;
      double faceted = volume(parts[i].mesh);
      if (form) {
        const auto [known, is_new] = volumes_of_forms.try_emplace(form.get());
        if (is_new) known->second = volume(*form);
        faceted = known->second * stretch.x * stretch.y * stretch.z;
      }
      const double share = faceted / std::pow(job_.target.scale(), 3) / outcomes[i].true_volume - 1;
      if (std::abs(share) > std::abs(misfit_.share)) misfit_ = {parts[i].name, share};
    }
  }

  void take(Outcome& outcome, std::vector<Part>& parts) {
    if (outcome.misfit) keep_worse(misfit_, *outcome.misfit);
    std::ranges::move(outcome.diagnostics, std::back_inserter(job_.diagnostics));
    for (Part& part : outcome.extra_parts) {
      part.name = extra_names_.take(part.name);
      parts.push_back(std::move(part));
    }
  }

  void facet_plainly(const Region& object, Part& part, Diagnostics& diagnostics) const {
    if (forms_) {
      part.placed = forms_->of(object);
      part.placed.frame.origin = part.placed.frame.origin - job_.target.offset();
      return;
    }
    const std::vector<Index> entities = entities_of(object);
    for (const Index entity : entities) {
      const Shape& shape = model_.shapes[entity];
      const Mesh mesh =
          job_.target.fitted(facet_entity(shape, scope_.fineness, joints_.fit(entity)), part,
                             holds_one_of<Box, Ellipsoid, Cylinder, Cone, EccentricCone>(shape));
      append(part.mesh, mesh);
      if (!mesh.triangles.empty()) continue;
      const Mesh whole = facet_entity(in_frame(shape, {}), scope_.fineness);
      diagnostics.push_back(job_.target.too_thin(part, job_.target.scale() * thickness_of(whole),
                                                 entities.size() > 1 ? "an entity of " : ""));
    }
  }

  std::vector<Part> fuse(std::span<const Index> objects, std::vector<Part> parts,
                         std::span<const Index> part_of_object, Outcome& outcome,
                         Clashes clashes = Clashes::ignored) const {
    const bool is_one_solid = parts.size() == 1;
    Excerpt excerpt = excerpt_of(model_, objects, joints_, scope_.fineness,
                                 is_one_solid ? Seats::closed : Seats::as_given);
    for (auto& [place, mesh] : excerpt.left_out) {
      const Region& object = model_.regions[objects[place]];
      Part part{object.name + "_as_given", std::size_t{objects[place]} + 1, object.source,
                parts[part_of_object[place]].material};
      part.mesh = job_.target.fitted(std::move(mesh), part);
      outcome.diagnostics.push_back({Severity::warning,
                                     fmt::format("a mesh of '{}' crosses itself, so it can be "
                                                 "neither fused nor cut; it is kept whole, as '{}'",
                                                 object.name, part.name),
                                     object.source});
      if (!part.mesh.triangles.empty()) outcome.extra_parts.push_back(std::move(part));
    }
    const auto tell_of_clashes = [&](Arranged arranged) {
      layers_in(survey_of(excerpt.model, excerpt.boxes, std::move(arranged)))
          .warn_of_clashes(excerpt.model, job_.diagnostics);
    };
    Solids solids =
        partitioned_solids(excerpt.within(scope_), std::move(parts), part_of_object,
                           {job_.options, job_.target, job_.may_overlap, outcome.diagnostics},
                           clashes == Clashes::told ? tell_of_clashes : Onlooker());
    outcome.misfit = std::make_unique<Misfit>(std::move(solids.misfit));
    return std::move(solids.parts);
  }

  Scope scope_;
  const Model& model_;
  Selection& selection_;
  const SolidsJob& job_;
  Joints joints_;
  std::optional<ObjectForms> forms_;
  UniqueNames extra_names_;
  Misfit misfit_;
};

}  // namespace

Solids object_solids(Prepared& prepared, const SolidsJob& job) {
  ObjectAssembler assembler(prepared, job);
  return job.may_overlap || job.options.grouping == Grouping::all ? assembler.each_by_itself()
                                                                  : assembler.sharing_space();
}

}  // namespace deckmesh
