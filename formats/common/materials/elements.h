#pragma once

#include <optional>
#include <string_view>

namespace deckmesh {

struct Element {
  int atomic_number = 0;
  /// In g/mol.
  double molar_mass = 0;
};

/// From hydrogen to californium.
std::optional<Element> find_element(std::string_view symbol);

}  // namespace deckmesh
