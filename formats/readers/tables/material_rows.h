#pragma once

#include <map>
#include <unordered_map>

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
};

/// Finds rows without going through them all.
class RowIndex {
 public:
  void add(const MaterialRow& row, std::size_t number);

  /// The row with this text as its `match`, in any letter case.
  std::optional<std::size_t> named(std::string_view text) const;
  /// The rows about a material, by its name or its density, in order.
  std::vector<std::size_t> matching(const Material& material) const;

 private:
  std::unordered_map<std::string, std::size_t> by_name_;
  std::map<double, std::size_t> by_density_;
};

/// Throws InputError for a faulty row, and warns if there is none.
std::vector<MaterialRow> read_material_rows(const SourceText& source, Diagnostics& diagnostics);

}  // namespace deckmesh
