#include "converters/build.h"

#include <fmt/format.h>

#include "converters/steps/shape_list.h"
#include "formats/common/materials/built_in.h"
#include "formats/common/materials/composition.h"
#include "formats/common/materials/material_list.h"
#include "formats/common/names.h"

namespace deckmesh::build {

Material material_from(const MaterialRecipe& recipe, Diagnostics& diagnostics) {
  const std::string name = printable(trimmed(recipe.name));
  if (name.empty()) throw InputError("a material needs a name");
  if (recipe.density && !(*recipe.density >= 0 && std::isfinite(*recipe.density)))
    throw InputError(fmt::format("a density cannot be {}", *recipe.density));
  Material material{name, recipe.density};
  if (!recipe.composition.empty()) {
    try {
      const CompositionHints hints = set_composition(material, recipe.composition);
      if (!material.density) material.density = hints.usual_density;
      if (!hints.doubt.empty())
        diagnostics.push_back(
            {.severity = Severity::warning, .message = hints.doubt, .is_guess = true});
    } catch (const std::invalid_argument& error) {
      throw InputError(error.what());
    }
  } else if (const auto known = recipe.density ? std::nullopt : built_in_material(name)) {
    material.density = known->density;
    copy_composition(*known, material);
  }
  if (recipe.excitation_energy) {
    if (!is_excitation_energy(*recipe.excitation_energy)) throw InputError(excitation_energy_rule);
    material.excitation_energy = recipe.excitation_energy;
  }
  const std::string doubt = material.density ? doubt_of_density(material)
                                             : fmt::format("the density of '{}' is unknown", name);
  if (!doubt.empty()) diagnostics.push_back({Severity::warning, doubt});
  return material;
}

Model empty_model(const Unit& unit) {
  Model model;
  model.language = "code";
  model.unit = unit;
  model.has_densities = true;
  return model;
}

void require_open_to_objects(const Model& model) {
  if (model.demands.no_overlaps || model.has_independent_objects) {
    throw InputError(fmt::format(
        "an object takes its space from earlier ones, which those of a {} model do not give up; "
        "add it to a phantom or to an empty model",
        model.language));
  }
}

void add_objects(Model& model, std::span<const Object> objects) {
  require_open_to_objects(model);
  ShapeList shapes(model);
  MaterialList materials(model.materials);
  UniqueNames names;
  for (const Region& region : model.regions) names.keep(region.name);
  for (const Surface& surface : model.surfaces) names.keep(surface.name);
  for (const Object& object : objects) {
    const std::size_t number = model.regions.size() + 1;
    std::string name = printable(trimmed(object.name));
    if (name.empty())
      name = fmt::format("{}_{}", object.material ? object.material->name : "object", number);
    Attributes attributes;
    for (const auto& [key, value] : object.tags)
      attributes.tags.push_back({printable(key), printable(value)});
    model.regions.push_back(
        {names.take(name, number), shapes.add(object.solid),
         object.material ? materials.number_of(*object.material) : no_index, object.source,
         object.tags.empty() ? nullptr : std::make_shared<Attributes>(std::move(attributes))});
  }
}

}  // namespace deckmesh::build
