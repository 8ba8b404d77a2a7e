#include "formats/readers/meshes/model_builder.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <utility>

#include "formats/common/materials/composition.h"
#include "formats/common/names.h"
#include "formats/common/output/colours.h"
#include "formats/readers/meshes/mending_report.h"
#include "formats/readers/meshes/objects.h"
#include "kernel/analytic/analytic.h"
#include "kernel/mending/inserts.h"
#include "kernel/mending/solidify.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/parallel.h"
#include "kernel/support/words.h"

namespace deckmesh::meshes {
namespace {

/// What has become of a body.
struct Outcome {
  std::vector<std::shared_ptr<const FaceMesh>> solids;
  std::shared_ptr<const FaceMesh> surface;
  bool has_holes = false;
  Repairs repairs;
  std::size_t uses = 0;
  /// Of its first solid, if it is placed more than once. The others follow.
  Index first_template = no_index;
};

/// Editing a mesh leaves edges that no face has. Returns whether there were any.
bool drop_stray_lines(Form& form) {
  std::size_t triangles = 0;
  std::size_t lines = 0;
  double longest = 0;
  for (const Piece& piece : form.pieces) {
    triangles += piece.mesh.triangles.size();
    lines += piece.lines.size();
    for (const Polyline& line : piece.lines)
      longest = std::max(longest, Bounds::of(line.points).diagonal());
  }
  if (lines == 0 || 100 * lines > triangles) return false;
  Bounds bounds;
  for (const Piece& piece : form.pieces) bounds.include(bounds_of(piece.mesh));
  if (longest > bounds.diagonal() / 10) return false;
  for (Piece& piece : form.pieces) piece.lines.clear();
  std::erase_if(form.pieces, [](const Piece& piece) { return piece.mesh.triangles.empty(); });
  return true;
}

class ModelBuilder {
 public:
  ModelBuilder(Contents contents, const std::string& file, const ReadOptions& options)
      : contents_(std::move(contents)), source_{file}, options_(options) {
    model_.language = "mesh";
    model_.unit = options.unit.value_or(contents_.unit.value_or(contents_.usual_unit));
    model_.demands.no_overlaps = true;
    model_.has_independent_objects = true;
  }

  Model build(Diagnostics& diagnostics) {
    for (Form& form : contents_.forms) {
      if (drop_stray_lines(form)) contents_.lost.insert("a few short, loose edges among the faces");
    }
    if (contents_.is_single_precision) find_reading_error();
    const std::vector<Object> objects =
        objects_of(contents_, std::filesystem::path(source_.file).stem().string(), options_);
    mend(objects);
    for (const Object& object : objects) add_object(object, outcomes_[object.body.get()]);
    if (model_.regions.empty()) {
      contents_.diagnostics.push_back(
          {Severity::error, "this file holds no faces and no lines", source_});
      throw InputError(contents_.diagnostics);
    }
    settle_names(model_, std::vector<bool>(model_.regions.size(), true));
    put_housings_first(model_);

    std::ranges::move(contents_.diagnostics, std::back_inserter(diagnostics));
    if (!options_.unit && !contents_.unit) question_size(diagnostics);
    if (!contents_.lost.empty()) {
      diagnostics.push_back({Severity::warning,
                             "not kept: " + list_of({contents_.lost.begin(), contents_.lost.end()}),
                             source_});
    }
    report_.tell(model_.unit, source_, options_.meshes.fill_holes, diagnostics);
    return std::move(model_);
  }

 private:
  void find_reading_error() {
    std::vector<Vec3> sizes;
    for (const Form& form : contents_.forms) {
      Bounds bounds = Bounds::around({}, {});
      for (const Piece& piece : form.pieces) bounds.include(bounds_of(piece.mesh));
      bounds.include(-bounds.low);
      sizes.push_back(bounds.high);
    }
    for (const Placement& placement : contents_.placements) {
      model_.reading_error = std::max(
          model_.reading_error, 0x1p-24 * magnitude(placement.map.turn(sizes[placement.form])));
    }
  }

  void mend(const std::vector<Object>& objects) {
    std::vector<std::pair<const Object*, Outcome*>> firsts;
    for (const Object& object : objects) {
      Outcome& outcome = outcomes_[object.body.get()];
      if (outcome.uses++ == 0) firsts.emplace_back(&object, &outcome);
    }
    parallel_for_in_order(firsts.size(), [&](std::size_t i) {
      const auto [object, outcome] = firsts[i];
      Solidified result = solidify(std::move(object->body->closure),
                                   {welding_reach(object->body->slack, options_),
                                    options_.meshes.fill_holes, options_.meshes.shells});
      for (auto& [mesh, crossing] : result.solids)
        outcome->solids.push_back(
            std::make_shared<FaceMesh>(std::move(mesh), FaceMesh::Record{true, crossing}));
      if (!result.surface.triangles.empty())
        outcome->surface = std::make_shared<FaceMesh>(std::move(result.surface));
      outcome->has_holes = result.has_holes;
      outcome->repairs = result.repairs;
    });
  }

  void add_object(const Object& object, Outcome& outcome) {
    const std::vector<Polyline>& lines = object.body->lines;
    if (outcome.solids.empty() && !outcome.surface) {
      if (object.body->had_faces) report_.add(Remark::no_area, object.name);
      if (lines.empty()) return;
    }
    for (std::size_t i = 0; i < outcome.solids.size(); ++i) add_solid(object, outcome, i);
    // With `--shells`, what is open is none of the solids.
    if (outcome.solids.empty() ||
        (outcome.solids.size() > 1 && (outcome.surface || !lines.empty())))
      add_region(object, object.name);
    const auto number = static_cast<Index>(model_.regions.size() - 1);
    if (outcome.surface) {
      model_.surfaces.push_back(
          {"", FaceSet{object.frame, outcome.surface}, source_, number, slack_of(object)});
      report_.add(outcome.has_holes ? Remark::holes : Remark::sheet,
                  outcome.solids.empty() ? object.name : "a piece of " + object.name);
    }
    if (!lines.empty()) {
      model_.drawings.push_back({"", lines, number});
      for (Polyline& line : model_.drawings.back().lines) {
        for (Vec3& point : line.points) point = object.frame.to_world(point);
      }
    }
    if (!outcome.solids.empty()) report_.add(outcome.repairs, object.name);
    if (std::ranges::any_of(outcome.solids,
                            [](const auto& solid) { return solid->record().crossing.has_value(); }))
      report_.add(Remark::crossing, object.name);
    if (object.is_joined)
      report_.add(object.is_mixed ? Remark::mixed : Remark::joined, object.name);
  }

  Vec3 slack_of(const Object& object) const {
    const double own = options_.rounding
                           ? *options_.rounding / 2
                           : object.body->slack + object.slack + object.placement->stated_slack;
    return {own, own, own};
  }

  void add_solid(const Object& object, Outcome& outcome, std::size_t which) {
    const auto numbered = [&](std::size_t i) {
      return outcome.solids.size() == 1 ? object.name : fmt::format("{}_{}", object.name, i + 1);
    };
    const Vec3 slack = slack_of(object);
    if (outcome.uses > 1 && outcome.first_template == no_index) {
      outcome.first_template = static_cast<Index>(model_.templates.size());
      for (std::size_t i = 0; i < outcome.solids.size(); ++i)
        model_.templates.push_back(
            {template_names_.take(numbered(i)), {FaceSet{{}, outcome.solids[i]}}, {slack}});
    }
    Attributes& attributes = add_region(object, numbered(which));
    if (outcome.solids.size() > 1) attributes.groups.push_back(object.name);
    Region& region = model_.regions.back();
    region.expression = inside_or_on(model_.add(FaceSet{object.frame, outcome.solids[which]}));
    model_.slack.push_back(slack);
    if (outcome.uses == 1) return;
    const auto original = static_cast<Index>(outcome.first_template + which);
    region.instance = static_cast<Index>(model_.instances.size());
    model_.instances.push_back({original, object.frame});
    attributes.template_name = model_.templates[original].name;
    // Placements that were coloured by their own names could not share a mesh in glTF.
    if (attributes.colour_key.empty()) attributes.colour_key = attributes.template_name;
  }

  Attributes& add_region(const Object& object, const std::string& name) {
    auto attributes = std::make_shared<Attributes>(object.placement->attributes);
    for (std::string& group : attributes->groups) group = printable(group);
    Material material = object.material;
    material.name = trimmed(printable(material.name));
    if (material.colour) {
      for (double& channel : *material.colour) channel = channel > 0 ? std::min(channel, 1.0) : 0;
    }
    if (material.name.empty() && material.colour) {
      attributes->colour = material.colour;
      attributes->colour_key = hex_of(*material.colour);
    }
    model_.regions.push_back(
        {name, {}, number_of(std::move(material), *object.placement), source_, attributes});
    return *attributes;
  }

  Index number_of(Material material, const Placement& placement) {
    if (material.name.empty()) return no_index;
    if (placement.density) material.density = placement.density;
    try {
      if (!placement.formula.empty()) set_composition(material, placement.formula);
    } catch (const std::invalid_argument&) {
      contents_.lost.insert("a formula that cannot be read");
    }
    const auto [entry, is_new] =
        materials_.try_emplace({material.name, material.density, material.formula, material.colour},
                               static_cast<Index>(model_.materials.size()));
    if (is_new) {
      settle_name(material, material_names_);
      model_.materials.push_back(std::move(material));
    }
    return entry->second;
  }

  void question_size(Diagnostics& diagnostics) const {
    Bounds whole;
    for (const Shape& shape : model_.shapes) whole.include(bounds_of(shape));
    for (const Surface& surface : model_.surfaces)
      whole.include(bounds_of(std::get<FaceSet>(surface.shape)));
    if (whole.empty()) return;
    const double size = magnitude(whole.high - whole.low);
    const double millimetres = size * model_.unit.in(millimetre);
    if (millimetres >= 0.99 && millimetres <= 1e6) return;
    diagnostics.push_back(
        {Severity::warning,
         fmt::format(
             "the file states no unit, and taken in {1} it is {0:.3g} {1} across; if that is "
             "too {2}, give its unit with --deck-unit",
             size, model_.unit.name, millimetres < 1 ? "small" : "large"),
         source_});
  }

  Contents contents_;
  SourceLocation source_;
  const ReadOptions& options_;
  Model model_;
  std::map<const Body*, Outcome> outcomes_;
  MendingReport report_;
  UniqueNames template_names_;
  UniqueNames material_names_;
  std::map<std::tuple<std::string, std::optional<double>, std::string, std::optional<Colour>>,
           Index>
      materials_;
};

}  // namespace

Model model_of(Contents contents, const std::string& file, const ReadOptions& options,
               Diagnostics& diagnostics) {
  return ModelBuilder(std::move(contents), file, options).build(diagnostics);
}

}  // namespace deckmesh::meshes
