#pragma once

#include <map>

#include "formats/common/input/source_text.h"

// The MATLAB assignments of a .ppm file, before they mean anything.
namespace deckmesh::forbild::xcist {

struct Matrix {
  /// Of its assignment in the file.
  std::size_t offset = 0;
  std::vector<std::vector<double>> rows{};
};

struct Statements {
  std::vector<std::string> material_list;
  /// By the number of the object, and then by field. As in MATLAB, the last assignment counts.
  std::map<double, std::map<std::string, Matrix>> objects;
};

/// Throws InputError.
Statements statements_in(const SourceText& source);

}  // namespace deckmesh::forbild::xcist
