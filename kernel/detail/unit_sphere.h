#pragma once

#include <array>
#include <vector>

#include "kernel/detail/fineness.h"
#include "kernel/mesh.h"

namespace deckmesh {

/// A convex polyhedron with its vertices on the unit sphere.
struct UnitSphere {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// Flat but for rounding.
  std::vector<std::array<Index, 4>> quads;
};

/// About how many facets `facet_unit_sphere` would give.
double likely_facet_count(const Vec3& radii, const Fineness& fineness);

/// Facets that meet `fineness` once they are stretched by `radii`. The six poles are vertices.
UnitSphere facet_unit_sphere(const Vec3& radii, const Fineness& fineness);

}  // namespace deckmesh
