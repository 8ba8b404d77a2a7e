#include "formats/common/materials/completer.h"

#include <fmt/format.h>

#include "formats/common/materials/built_in.h"
#include "formats/common/materials/composition.h"
#include "formats/common/materials/elements.h"
#include "formats/common/materials/formula.h"
#include "formats/common/materials/xraylib.h"
#include "kernel/support/words.h"

namespace deckmesh {

Material MaterialCompleter::complete(Material material, const SourceLocation& source) try {
  const std::string& name = material.given_name.empty() ? material.name : material.given_name;
  const std::optional<double> given_energy = material.excitation_energy;
  const bool is_open = !material.density || !material.has_composition();
  const Material named = is_open ? built_in_material(name).value_or(Material{}) : Material{};
  if (!material.density) {
    material.density = named.density.value_or(1);
    // The names of Geant4 stand for one density each.
    if (!named.density || !name.starts_with("G4_"))
      (named.density ? with_named_density_ : without_density_).insert(material.name);
  }
  if (!material.has_composition()) {
    copy_composition(named.has_composition() ? named : Material{"", {}, "H2O"}, material);
    if (!material.is_hole() && !without_density_.contains(material.name))
      (named.has_composition() ? with_named_composition_ : without_composition_)
          .insert(material.name);
  }
  mass_fractions_of(material);
  material.excitation_energy = given_energy ? given_energy : excitation_energy_of(material);
  return material;
} catch (const std::invalid_argument& error) {
  throw InputError(fmt::format("{}; --materials gives another composition", error.what()), source);
}

void MaterialCompleter::report(Diagnostics& diagnostics) const {
  const auto tell = [&](const std::set<std::string>& names, bool is_guess, std::string_view what) {
    if (names.empty()) return;
    diagnostics.push_back({is_guess ? Severity::warning : Severity::note,
                           fmt::format("{} {}; --materials gives another", what,
                                       list_of({names.begin(), names.end()}, "and", 5))});
    diagnostics.back().is_guess = is_guess;
  };
  tell(without_density_, true, "no density is known, so that of water, 1 g/cm3, is written for");
  tell(without_composition_, true, "no composition is known, so that of water is written for");
  tell(with_named_density_, true, "no density is given, so the usual one is written for");
  tell(with_named_composition_, false, "the composition goes by the name for");
}

double attenuation_of(const Material& material, double kiloelectronvolts) {
  double sum = 0;
  for (const auto& [symbol, fraction] : mass_fractions_of(material)) {
    const std::optional<double> own =
        mass_attenuation(find_element(symbol)->atomic_number(), kiloelectronvolts);
    if (!own)
      throw InputError("--energy must be from 1 to 800 keV, which is what xraylib's tables hold");
    sum += fraction * *own;
  }
  return sum * material.density.value();
}

}  // namespace deckmesh
