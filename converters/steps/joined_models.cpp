#include "converters/steps/joined_models.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "formats/common/materials/material_list.h"
#include "kernel/mending/inserts.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/words.h"

namespace deckmesh {
namespace {

bool is_mesh(const NamedModel& input) {
  return input.model.language == "mesh";
}

/// For a model that has only face sets and lines.
void change_unit(Model& model, const Unit& unit) {
  const double scale = model.unit.in(unit);
  model.unit = unit;
  if (scale == 1) return;
  std::map<std::shared_ptr<const FaceMesh>, std::shared_ptr<const FaceMesh>> scaled;
  const auto scale_point = [&](Vec3& point) { point = scale * point; };
  const auto scale_set = [&](FaceSet& set) {
    scale_point(set.frame.origin);
    std::shared_ptr<const FaceMesh>& faces = scaled[set.faces];
    if (!faces) {
      Mesh mesh = set.faces->mesh();
      FaceMesh::Record record = set.faces->record();
      std::ranges::for_each(mesh.vertices, scale_point);
      if (record.crossing) scale_point(*record.crossing);
      faces = std::make_shared<FaceMesh>(std::move(mesh), record);
    }
    set.faces = faces;
  };
  for (Shape& shape : model.shapes) scale_set(std::get<FaceSet>(shape));
  for (Surface& surface : model.surfaces) {
    scale_set(std::get<FaceSet>(surface.shape));
    scale_point(surface.slack);
  }
  for (Template& original : model.templates) {
    for (Shape& shape : original.shapes) scale_set(std::get<FaceSet>(shape));
    std::ranges::for_each(original.slack, scale_point);
  }
  for (Instance& instance : model.instances) scale_point(instance.frame.origin);
  for (Drawing& drawing : model.drawings) {
    for (Polyline& line : drawing.lines) std::ranges::for_each(line.points, scale_point);
  }
  std::ranges::for_each(model.slack, scale_point);
  model.reading_error *= scale;
}

void shift(Index& number, std::size_t by) {
  if (number != no_index) number += static_cast<Index>(by);
}

void shift(Expression& expression, std::size_t by) {
  if (expression.is_leaf()) shift(expression.shape, by);
  for (Expression& operand : expression.operands) shift(operand, by);
}

template <class Item>
void move_to_end(std::vector<Item>& items, std::vector<Item>& target) {
  std::ranges::move(items, std::back_inserter(target));
}

class ModelJoiner {
 public:
  /// The whole is of the language of `like`.
  ModelJoiner(const Model& like, const Unit& unit) {
    whole_.language = like.language;
    whole_.unit = unit;
    whole_.demands = like.demands;
    whole_.has_independent_objects = like.has_independent_objects;
  }

  void add(const std::string& file, Model model) {
    const std::size_t shape_count = whole_.shapes.size();
    const std::size_t region_count = whole_.regions.size();
    rename(std::filesystem::path(file).stem().string(), model);
    std::vector<Index> materials;
    materials.reserve(model.materials.size());
    for (const Material& material : model.materials)
      materials.push_back(materials_.number_of(material));
    for (Region& region : model.regions) {
      shift(region.expression, shape_count);
      shift(region.instance, whole_.instances.size());
      if (region.material != no_index) region.material = materials[region.material];
      // Only independent objects are written as placements.
      if (!whole_.has_independent_objects) region.instance = no_index;
    }
    for (Surface& surface : model.surfaces) shift(surface.region, region_count);
    for (Drawing& drawing : model.drawings) shift(drawing.region, region_count);
    for (Instance& instance : model.instances) shift(instance.original, whole_.templates.size());
    for (Index& boundary : model.boundaries) shift(boundary, shape_count);
    model.slack.resize(whole_.has_independent_objects ? model.shapes.size() : 0);
    if (!model.shape_names.empty()) model.shape_names.resize(model.shapes.size());

    move_to_end(model.shapes, whole_.shapes);
    move_to_end(model.regions, whole_.regions);
    move_to_end(model.surfaces, whole_.surfaces);
    move_to_end(model.drawings, whole_.drawings);
    move_to_end(model.templates, whole_.templates);
    move_to_end(model.instances, whole_.instances);
    move_to_end(model.boundaries, whole_.boundaries);
    move_to_end(model.slack, whole_.slack);
    move_to_end(model.shape_names, whole_.shape_names);
    whole_.has_densities = whole_.has_densities || model.has_densities;
    whole_.extent.include(model.extent);
    whole_.extent_is_guessed = whole_.extent_is_guessed || model.extent_is_guessed;
    whole_.reading_error = std::max(whole_.reading_error, model.reading_error);
  }

  Model finish() {
    settle_names(whole_, std::vector<bool>(whole_.regions.size() + whole_.surfaces.size(), true));
    if (whole_.has_independent_objects) put_housings_first(whole_);
    return std::move(whole_);
  }

 private:
  /// A file's only part takes its name. Several have it before theirs, and as their group.
  void rename(const std::string& stem, Model& model) {
    const bool is_single = model.regions.size() == 1;
    const auto rename_one = [&](std::string& name) {
      if (name != stem && !name.starts_with(stem + "_")) name.insert(0, stem + "_");
    };
    if (is_single) model.regions[0].name = stem;
    for (Region& region : model.regions) {
      rename_one(region.name);
      if (is_single) continue;
      Attributes attributes = region.attributes ? *region.attributes : Attributes{};
      if (attributes.groups.empty() || attributes.groups[0] != stem)
        attributes.groups.insert(attributes.groups.begin(), stem);
      region.attributes = std::make_shared<Attributes>(std::move(attributes));
    }
    for (Surface& surface : model.surfaces) rename_one(surface.name);
  }

  Model whole_;
  MaterialList materials_{whole_.materials};
};

}  // namespace

Model joined(std::vector<NamedModel> inputs) {
  const auto deck = std::ranges::find_if_not(inputs, is_mesh);
  const NamedModel& leader = deck != inputs.end() ? *deck : inputs.front();
  Unit unit = leader.model.unit;
  for (const NamedModel& input : inputs) {
    const std::string& language = input.model.language;
    if (deck == inputs.end() && input.model.unit.name != unit.name) unit = millimetre;
    // A LaGriT deck answers for all of its space, by the surfaces that it names.
    if (language == leader.model.language ||
        (is_mesh(input) && !leader.model.demands.one_full_body))
      continue;
    throw InputError(fmt::format("this file is {}, which cannot make one model with the {} of {}",
                                 language, leader.model.language, leader.file),
                     {input.file});
  }
  ModelJoiner joiner(leader.model, unit);
  for (NamedModel& input : inputs) {
    if (is_mesh(input)) change_unit(input.model, unit);
    joiner.add(input.file, std::move(input.model));
  }
  return joiner.finish();
}

}  // namespace deckmesh
