#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernel/material.h"

namespace deckmesh {

/// How many of each element, by its symbol. A count need not be whole.
using Atoms = std::map<std::string, double>;

/// For such as Ca10(PO4)6(OH)2, (C2H4)n, Cd0.9Zn0.1Te, H₂O and CuSO4·5H2O. Absent for what is no
/// formula as it stands.
std::optional<Atoms> atoms_of(std::string_view formula);

/// The formulas that differ from the text only in letter case, or a few of them if there are many.
std::vector<std::string> formulas_like(std::string_view text);

/// By symbol, adding up to 1. Throws std::invalid_argument if the composition cannot be read.
std::map<std::string, double> mass_fractions_of(const Material& material);

}  // namespace deckmesh
