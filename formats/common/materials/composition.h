#pragma once

#include <map>
#include <string_view>

#include "kernel/material.h"

namespace deckmesh {

/// How many of each element. Throws std::invalid_argument for what is no formula.
std::map<std::string, int> atoms_of(std::string_view formula);

/// Sets the composition from a formula ("C5H8O2") or from mass fractions ("H:0.11 O:0.89") that add
/// up to 1 or to 100. Throws std::invalid_argument, saying what is wrong, for any other text.
void set_composition(Material& material, std::string_view text);

}  // namespace deckmesh
