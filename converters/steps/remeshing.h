#pragma once

#include "converters/steps/exact_division.h"

// What `MeshOptions::edge_length` asks for, in the model's unit.
namespace deckmesh {

/// `sizes` are those of `sizes_of_parts`. The shortfalls are kept up to date.
void remesh_parts(Division& division, const Fineness& fineness, std::span<const Part> parts,
                  std::span<const double> sizes, std::span<double> shortfalls,
                  const SolidsJob& job);

/// Its triangles are taken as the true surface.
Mesh remeshed_surface(const Mesh& surface, double edge_length, const Fineness& fineness);

}  // namespace deckmesh
