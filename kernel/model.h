#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kernel/attributes.h"
#include "kernel/diagnostics.h"
#include "kernel/expression.h"
#include "kernel/material.h"
#include "kernel/shapes.h"
#include "kernel/units.h"

namespace deckmesh {

/// A named body of one material.
struct Region {
  /// Unique in the model.
  std::string name;
  /// Over `Model::shapes`.
  Expression expression;
  /// Into `Model::materials`, or `no_index`.
  Index material = no_index;
  SourceLocation source{};
  /// Null if the deck says nothing more of it.
  std::shared_ptr<const Attributes> attributes{};
  /// Into `Model::instances`, or `no_index`.
  Index instance = no_index;
};

/// A named surface without volume, such as a detector.
struct Surface {
  std::string name;
  OpenShape shape;
  SourceLocation source{};
  /// The region of the object that it is part of, if any. That region may be empty.
  Index region = no_index;
  /// As `Model::slack`.
  Vec3 slack{};
};

/// The lines of an object.
struct Drawing {
  std::string name;
  std::vector<Polyline> lines;
  Index region = no_index;
};

/// Shapes that are placed more than once, in their own coordinates.
struct Template {
  std::string name;
  std::vector<Shape> shapes{};
  /// As `Model::slack`.
  std::vector<Vec3> slack{};
};

/// Where a template is placed. The region holds the placed shapes too, so only a writer that can
/// repeat things needs to know.
struct Instance {
  /// Into `Model::templates`.
  Index original = no_index;
  Frame frame{};
};

/// What a language demands of its regions.
struct Demands {
  /// If not, it is the language's way for a later region to replace an earlier one.
  bool no_overlaps = false;
  /// One connected body, with no voids.
  bool one_full_body = false;
  /// Each face between two regions belongs to exactly one.
  bool owned_interfaces = false;
};

/// What a deck of any language means, in analytic form.
struct Model {
  std::string language;
  Unit unit;
  std::vector<Shape> shapes;
  std::vector<Material> materials;
  /// Where regions overlap, the later one takes the space.
  std::vector<Region> regions;
  std::vector<Surface> surfaces;

  /// Whether the language gives densities, so that a missing one is worth a warning.
  bool has_densities = false;
  Demands demands;
  /// What the deck calls each shape, if it names them.
  std::vector<std::string> shape_names;
  /// The shapes whose surfaces are meant as the outer boundary of the regions.
  std::vector<Index> boundaries;
  /// Where unbounded regions end if no crop is given; empty if the deck does not tell.
  Bounds extent;
  bool extent_is_guessed = false;

  /// Whether the regions are objects that take nothing from each other. Each is then a union of
  /// entities: shapes that no other region uses, of the kinds that `is_entity` accepts.
  bool has_independent_objects = false;
  std::vector<Drawing> drawings{};
  std::vector<Template> templates{};
  std::vector<Instance> instances{};
  /// How far the rounding of the file's numbers may have moved each shape along each axis. Empty if
  /// the numbers are exact.
  std::vector<Vec3> slack{};
  /// How far reading the file may have moved a point.
  double reading_error = 0;
  /// All that it was read from. No job writes over these.
  std::vector<std::filesystem::path> files{};

  Index add(Shape shape) {
    shapes.push_back(std::move(shape));
    return static_cast<Index>(shapes.size() - 1);
  }

  /// Null if the region has none.
  const Material* material_of(const Region& region) const {
    return region.material == no_index ? nullptr : &materials[region.material];
  }
};

}  // namespace deckmesh
