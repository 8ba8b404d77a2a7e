#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "kernel/bounds.h"

namespace deckmesh {

using Index = std::uint32_t;
inline constexpr Index no_index = std::numeric_limits<Index>::max();

/// Three vertices, anticlockwise when seen from the front.
using Triangle = std::array<Index, 3>;

/// What tells the real edges of a triangle from those that faceting has put into a smooth surface.
struct Finish {
  /// An edge between different surfaces is real.
  Index surface : 28 = 0;
  /// Bit i makes the edge from corner i to the next real, even within one surface.
  Index creases : 3 = 0;
  /// If not, only the angle at an edge can tell.
  Index is_known : 1 = 0;

  static Finish of(std::size_t surface, unsigned creases = 0) {
    return {static_cast<Index>(surface) & 0xFFFFFFFU, creases & 7U, 1};
  }
  bool is_crease(std::size_t edge) const { return (creases >> edge & 1U) != 0; }
  /// For the triangle with its last two corners swapped.
  Finish turned() const {
    return {surface, ((creases & 2U) | creases >> 2U | (creases & 1U) << 2U) & 7U, is_known};
  }
  bool operator==(const Finish&) const = default;
  std::strong_ordering operator<=>(const Finish& other) const {
    return std::bit_cast<Index>(*this) <=> std::bit_cast<Index>(other);
  }
};

struct Mesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// One for each triangle, or none.
  std::vector<Finish> finishes{};

  Finish finish(std::size_t triangle) const {
    return finishes.empty() ? Finish{} : finishes[triangle];
  }
  void add(const Triangle& triangle, Finish finish) {
    triangles.push_back(triangle);
    finishes.push_back(finish);
  }

  std::array<Vec3, 3> corners(const Triangle& triangle) const {
    return {vertices[triangle[0]], vertices[triangle[1]], vertices[triangle[2]]};
  }
};

/// The volume that a closed mesh holds; negative if it is inside out.
double volume(const Mesh& mesh);
double area(const Mesh& mesh);
/// Twice the volume over the area: that of a slab, or zero for an empty mesh.
double thickness_of(const Mesh& solid);
Bounds bounds_of(const Mesh& mesh);
/// The same triangles on one vertex for each place in use. Those with two corners in one place go.
Mesh welded(const Mesh& mesh);

/// Adds the triangles of `more`, on vertices of their own.
void append(Mesh& mesh, const Mesh& more);
/// Makes a triangle face the other way.
void turn_over(Mesh& mesh, std::size_t triangle);

/// Calls `add(a, b, c)` for triangles that cover a convex polygon with corners 0 to `size` - 1. It
/// cuts off every other corner, round after round, which avoids a fan of slivers.
template <class Add>
void split_convex(std::size_t size, const Add& add) {
  for (std::size_t stride = 1; 2 * stride < size; stride *= 2) {
    for (std::size_t i = 0; i + stride < size; i += 2 * stride) {
      add(i, i + stride, i + 2 * stride < size ? i + 2 * stride : 0);
    }
  }
}

/// Whether every edge is run through as often in one direction as in the other.
/// A solid that touches itself along an edge is closed.
bool is_closed(const Mesh& mesh);

}  // namespace deckmesh
