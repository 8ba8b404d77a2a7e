#pragma once

#include <optional>
#include <span>
#include <string_view>

// The compounds of Geant4 11.4 (G4NistMaterialBuilder), by their names without "G4_". Densities are
// in g/cm³, and mean excitation energies in eV.
namespace deckmesh {

/// One whose density and composition xraylib has.
struct XraylibCompound {
  std::string_view name;
  double excitation_energy = 0;
  /// If it differs in more than letter case and marks.
  std::string_view xraylib_name{};
};

/// One that xraylib lacks or gives otherwise, or that is best known by its formula.
struct SpeltCompound {
  std::string_view name;
  double density = 0;
  std::string_view composition;
  /// Absent where Geant4 works it out from the elements.
  std::optional<double> excitation_energy{};
};

std::span<const XraylibCompound> compounds_in_xraylib();
std::span<const SpeltCompound> spelt_compounds();

}  // namespace deckmesh
