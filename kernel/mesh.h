#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "kernel/bounds.h"

namespace deckmesh {

using Index = std::uint32_t;
inline constexpr Index no_index = std::numeric_limits<Index>::max();

/// Three vertices, anticlockwise when seen from the front.
using Triangle = std::array<Index, 3>;

struct Mesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;

  std::array<Vec3, 3> corners(const Triangle& triangle) const {
    return {vertices[triangle[0]], vertices[triangle[1]], vertices[triangle[2]]};
  }
};

/// The volume that a closed mesh holds; negative if it is inside out.
double volume(const Mesh& mesh);
double area(const Mesh& mesh);
Bounds bounds_of(const Mesh& mesh);
/// The same triangles on one vertex for each place in use. Those with two corners in one place go.
Mesh welded(const Mesh& mesh);

/// Whether every edge is run through as often in one direction as in the other.
/// A solid that touches itself along an edge is closed.
bool is_closed(const Mesh& mesh);

}  // namespace deckmesh
