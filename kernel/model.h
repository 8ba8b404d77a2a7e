#pragma once

#include <string>
#include <vector>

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
};

/// A named surface without volume, such as a detector.
struct Surface {
  std::string name;
  OpenShape shape;
  SourceLocation source{};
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
