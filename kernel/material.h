#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace deckmesh {

struct MassFraction {
  /// The chemical symbol.
  std::string element;
  double fraction = 0;

  bool operator==(const MassFraction&) const = default;
};

struct Material {
  std::string name;
  /// In g/cm³; absent if unknown.
  std::optional<double> density{};
  /// The composition is a chemical formula, or else mass fractions, or else unknown.
  std::string formula{};
  std::vector<MassFraction> fractions{};
  /// Red, green and blue from 0 to 1 in sRGB, if the deck gives them.
  std::optional<std::array<double, 3>> colour{};
  /// Its name in the deck, if another material has that too and this one was given a number.
  std::string given_name{};
  /// The mean excitation energy in eV, if it is given. It sets how fast charged particles slow
  /// down.
  std::optional<double> excitation_energy{};

  /// A density of zero marks a hole rather than matter.
  bool is_hole() const { return density == 0.0; }
  bool has_composition() const { return !formula.empty() || !fractions.empty(); }
  bool operator==(const Material&) const = default;
};

}  // namespace deckmesh
