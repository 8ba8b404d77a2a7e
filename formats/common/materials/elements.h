#pragma once

#include <span>
#include <string_view>

namespace deckmesh {

/// An entry of `elements()`.
struct Element {
  std::string_view symbol;
  std::string_view name;
  /// In g/mol.
  double molar_mass = 0;
  /// In g/cm³, as it is in a room.
  double density = 0;
  /// In eV.
  double excitation_energy = 0;

  int atomic_number() const;
};

/// From hydrogen to californium.
std::span<const Element> elements();
/// Null if there is none.
const Element* find_element(std::string_view symbol);

}  // namespace deckmesh
