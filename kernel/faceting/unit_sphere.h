#pragma once

#include <array>
#include <vector>

#include "kernel/faceting/fineness.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// A convex polyhedron with its vertices on the unit sphere, among them the six poles.
struct UnitSphere {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// Flat but for rounding.
  std::vector<std::array<Index, 4>> quads;
};

/// Facets that meet `fineness` once they are stretched by `radii`.
UnitSphere facet_unit_sphere(const Vec3& radii, const Fineness& fineness);

}  // namespace deckmesh
