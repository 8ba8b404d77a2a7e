#pragma once

#include "formats/readers/meshes/gltf/document.h"

namespace deckmesh::meshes::gltf {

struct Values {
  /// Item after item.
  std::vector<double> numbers;
  /// Between the values that whole numbers can stand for. It is zero for floats.
  double step = 0;
};

/// The values of an accessor whose items have `width` numbers each. Throws InputError.
Values values_of(Document& document, const Json& number, std::size_t width);

}  // namespace deckmesh::meshes::gltf
