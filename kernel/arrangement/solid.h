#pragma once

#include <span>
#include <vector>

#include "kernel/arrangement/flat.h"
#include "kernel/exact/anchors.h"
#include "kernel/exact/geometry.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/support/progress.h"

namespace deckmesh {

/// A vertex of a face, and the edge that leads from it to the next.
struct Corner {
  Index vertex = no_index;
  /// The face across the edge. Only a sheet that is yet to be closed has edges with none.
  Index neighbour = no_index;
};

/// A strictly convex polygon on an exact plane that faces outward.
struct Face {
  exact::Plane plane;
  Index first_corner = 0;
  Index corner_count = 0;
  /// Whether it is a flat end, which counts as inside its shape.
  bool is_end = false;
  /// Surfaces are numbered within the solid. It has no creases.
  Finish finish{};
};

/// A closed exact polyhedron that does not cross itself. It owns all that its planes and points
/// refer to, and stays valid when moved.
struct Solid {
  exact::Anchors anchors;
  exact::PointFactory factory;
  std::vector<exact::Point> vertices;
  std::vector<Face> faces;
  std::vector<Corner> corners;
  /// The ends, in rising order, of the edges along which it touches itself. They are sorted.
  std::vector<std::array<Index, 2>> pinched_edges;
  /// Set by `find_bounds`.
  Bounds bounds;
  /// Whether it is the facets of a convex shape.
  bool is_convex = false;
  /// Whether `is_strictly_convex` has shown that rounding left the facets convex too.
  bool is_proven_convex = false;
  Lazy<BoxTree> lazy_face_tree;
  /// If it is shelved, how many faces it had.
  Index shelved_faces = 0;

  /// Anticlockwise, seen from outside.
  std::span<const Corner> corners_of(Index face) const {
    return {corners.data() + faces[face].first_corner, faces[face].corner_count};
  }

  const Vec3* anchor(const Vec3& value) { return anchors.add(value); }
  exact::Plane plane_of(const Flat& flat);
  void add_face(const exact::Plane& plane, std::span<const Index> polygon, Finish finish,
                bool is_end = false) {
    stop_if_asked();
    faces.push_back({plane, static_cast<Index>(corners.size()), static_cast<Index>(polygon.size()),
                     is_end, finish});
    for (const Index vertex : polygon) corners.push_back({vertex});
  }

  /// Finds the neighbours, once all faces are added.
  void link_faces();
  void find_bounds();
  Bounds bounds_of(Index face) const;
  /// Only for a solid that is finished. Many never need it.
  const BoxTree& face_tree() const;

  /// Frees all but its bounds, until it is made again.
  void shelve();

  /// Whether every edge is a true ridge.
  bool is_strictly_convex() const;
  /// The point where an edge of a face crosses `plane`.
  exact::Construction::Recipe crossing(Index face, Index edge, const exact::Plane& plane) const;

 private:
  void find_neighbours();
};

/// The position after `i` in a polygon with `size` corners.
inline Index next_in(Index i, std::size_t size) {
  return i + 1 == size ? 0 : i + 1;
}

}  // namespace deckmesh
