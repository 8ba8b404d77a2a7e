#pragma once

#include <span>

#include "converters/solid.h"

// Models that are built in code.
namespace deckmesh::build {

/// As a row of the materials table gives one. What is left out is taken from the material that the
/// composition names, or with neither density nor composition, from the one that has this name.
struct MaterialRecipe {
  std::string name;
  std::optional<double> density{};
  /// A formula, a name or a mixture, as docs/materials.md describes.
  std::string composition{};
  std::optional<double> excitation_energy{};
};

/// Throws InputError for a value that cannot be, or a composition that cannot be read.
Material material_from(const MaterialRecipe& recipe, Diagnostics& diagnostics);

struct Object {
  Solid solid;
  std::optional<Material> material{};
  /// By default, that of its material with its number. A name that is taken gets a number too.
  std::string name{};
  std::vector<Tag> tags{};
  SourceLocation source{};
};

/// A model with nothing in it yet. As in FORBILD, a later object takes space from earlier ones.
Model empty_model(const Unit& unit);

/// Throws InputError if objects cannot be added to this model: a dump, meshes or a LaGriT deck.
void require_open_to_objects(const Model& model);

/// Adds them after the model's own. Throws as `require_open_to_objects` does.
void add_objects(Model& model, std::span<const Object> objects);

}  // namespace deckmesh::build
