#include "converters/steps/object_solids.h"

#include <fmt/format.h>

#include "kernel/faceting/excerpt.h"
#include "kernel/faceting/facet_entity.h"
#include "kernel/faceting/object_forms.h"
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

  std::vector<Part> each_by_itself() {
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
      if (job_.options.grouping == Grouping::part && !job_.options.manifold &&
          scope_.holds(objects[i][0])) {
        facet_plainly(first, parts[i], outcomes[i].diagnostics);
      } else {
        auto fused =
            fuse(objects[i], {parts[i]}, std::vector<Index>(objects[i].size(), 0), outcomes[i]);
        if (!fused.empty()) parts[i] = std::move(fused[0]);
      }
    });
    std::erase_if(
        parts, [](const Part& part) { return part.mesh.triangles.empty() && !part.placed.form; });
    for (Outcome& outcome : outcomes) take(outcome, parts);
    return std::move(parts);
  }

  std::vector<Part> sharing_space() {
    const std::vector<Index> objects = present_objects();
    std::vector<Index> part_of_object;
    part_of_object.reserve(objects.size());
    for (const Index object : objects) part_of_object.push_back(selection_.part_of_region[object]);
    Outcome outcome;
    std::vector<Part> parts =
        fuse(objects, std::move(selection_.solids), part_of_object, outcome, Clashes::told);
    take(outcome, parts);
    return parts;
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

  void take(Outcome& outcome, std::vector<Part>& parts) {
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
    const auto tell_of_clashes = [&](Scene scene, Arrangement arrangement) {
      layers_in(survey_excerpt(excerpt, std::move(scene), std::move(arrangement)))
          .warn_of_clashes(excerpt.model, job_.diagnostics);
    };
    return partitioned_solids(excerpt.within(scope_), std::move(parts), part_of_object,
                              {job_.options, job_.target, job_.may_overlap, outcome.diagnostics},
                              clashes == Clashes::told ? tell_of_clashes : Onlooker())
        .parts;
  }

  Scope scope_;
  const Model& model_;
  Selection& selection_;
  const SolidsJob& job_;
  Joints joints_;
  std::optional<ObjectForms> forms_;
  UniqueNames extra_names_;
};

}  // namespace

std::vector<Part> object_solids(Prepared& prepared, const SolidsJob& job) {
  ObjectAssembler assembler(prepared, job);
  return job.may_overlap || job.options.grouping == Grouping::all ? assembler.each_by_itself()
                                                                  : assembler.sharing_space();
}

}  // namespace deckmesh
