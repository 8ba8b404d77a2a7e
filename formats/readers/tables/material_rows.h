#pragma once

#include "formats/common/input/csv.h"
#include "kernel/material.h"

namespace deckmesh {

/// A row of the materials table.
struct MaterialRow {
  Field match;
  /// Set if `match` is a number.
  std::optional<double> matched_density;
  /// What the row leaves empty stays as it was.
  Material change;
  /// That of the material which its composition names, for one that has none.
  std::optional<double> usual_density{};
  bool used = false;

  bool matches(const Material& material) const;
};

/// Throws InputError for a faulty row, and warns if there is none.
std::vector<MaterialRow> read_material_rows(const SourceText& source, Diagnostics& diagnostics);

}  // namespace deckmesh
