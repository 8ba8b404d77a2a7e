#pragma once

#include <optional>
#include <string_view>

#include "kernel/material.h"

namespace deckmesh {

/// The tissue, element or compound that goes by this name, or by its name in Geant4 or at NIST.
/// Letter case, blanks and marks do not count. docs/materials.md gives the sources.
std::optional<Material> built_in_material(std::string_view name);

/// Its own mean excitation energy, or else that of the known material with the same composition.
/// Throws as `mass_fractions_of` does.
std::optional<double> excitation_energy_of(const Material& material);

}  // namespace deckmesh
