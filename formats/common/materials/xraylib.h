#pragma once

#include "kernel/material.h"

// The data of xraylib. It is large, so it is loaded only by a job that asks for some. Throws
// std::runtime_error if it is not installed.
namespace deckmesh {

/// NIST's compounds and mixtures, with their densities.
const std::vector<Material>& xraylib_compounds();

/// Of an element in cm²/g, with coherent scattering. Absent if the tables end before that energy.
std::optional<double> mass_attenuation(int atomic_number, double kiloelectronvolts);

}  // namespace deckmesh
