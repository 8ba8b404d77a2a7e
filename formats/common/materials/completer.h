#pragma once

#include <set>

#include "kernel/diagnostics.h"
#include "kernel/material.h"

namespace deckmesh {

/// Fills in what physics needs and a model leaves open: from a material's name if that tells, and
/// otherwise from water.
class MaterialCompleter {
 public:
  /// The result has a density, a composition, and a mean excitation energy if one is known. Throws
  /// InputError at `source` for a composition that cannot be read.
  Material complete(Material material, const SourceLocation& source);
  /// Tells what was filled in.
  void report(Diagnostics& diagnostics) const;

 private:
  std::set<std::string> with_named_density_;
  std::set<std::string> with_named_composition_;
  std::set<std::string> without_density_;
  std::set<std::string> without_composition_;
};

/// Of a complete material, in 1/cm. Throws InputError for an energy beyond the tables.
double attenuation_of(const Material& material, double kiloelectronvolts);

}  // namespace deckmesh
