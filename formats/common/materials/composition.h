#pragma once

#include <string_view>

#include "kernel/material.h"

namespace deckmesh {

/// What else a composition tells.
struct CompositionHints {
  /// That of a material that it names.
  std::optional<double> usual_density{};
  /// For a warning, if a word could have meant something else.
  std::string doubt{};
};

/// Sets the composition from a formula ("C5H8O2"), a name ("PMMA"), or a mixture of those by mass
/// ("H2O:0.99 I:0.01"). Throws std::invalid_argument, saying what is wrong, for any other text.
CompositionHints set_composition(Material& material, std::string_view text);

/// Hydrogen has 19 eV, and californium 966.
inline bool is_excitation_energy(double electronvolts) {
  return electronvolts >= 10 && electronvolts <= 2000;
}
inline constexpr const char* excitation_energy_rule =
    "a mean excitation energy is in eV, from 10 to 2000";

/// With its mean excitation energy.
void copy_composition(const Material& from, Material& to);

/// As `set_composition` takes it. It is empty if there is none.
std::string composition_text(const Material& material);

/// For a warning, if no matter is so dense. Otherwise it is empty.
std::string doubt_of_density(const Material& material);

}  // namespace deckmesh
