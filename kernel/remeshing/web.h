#pragma once

#include <boost/container/small_vector.hpp>

#include "kernel/remeshing/reference.h"

namespace deckmesh::remeshing {

/// Triangles that can be split, merged and flipped, though more than two may meet at an edge. It
/// knows nothing of whether a step is good, only whether it keeps the topology.
class Web {
 public:
  using Fan = boost::container::small_vector<Index, 8>;
  /// An edge that runs along a curve.
  struct Link {
    Index other = no_index;
    Index curve = no_index;
  };
  struct Vertex {
    Vec3 at;
    /// How long its edges are to be. Unless it is positive, that is yet to be found anew.
    double size = 0;
    Freedom freedom = Freedom::none;
    /// Its triangles must stay as they were given.
    bool is_frozen = false;
    /// The round in which it or a neighbour last changed.
    int changed_in = 0;
    /// It is empty once the vertex is gone.
    Fan triangles{};
    std::vector<Link> links{};
  };
  struct Face {
    Triangle corners{};
    /// `no_index` once it is gone.
    Index patch = no_index;
  };

  explicit Web(const Reference& reference);

  Fan triangles_at(Index a, Index b) const;
  /// `no_index` if the edge lies within a patch.
  Index curve_at(Index a, Index b) const;
  std::array<Vec3, 3> corners_of(const Triangle& triangle) const {
    return {vertices[triangle[0]].at, vertices[triangle[1]].at, vertices[triangle[2]].at};
  }
  /// In rising order.
  boost::container::small_vector<Index, 24> neighbours_of(Index vertex) const;

  /// Returns the new vertex.
  Index split(Index a, Index b, const Vec3& at);
  bool can_merge(Index gone, Index kept) const;
  void merge(Index gone, Index kept);
  /// The two triangles at an edge get these corners, which must be theirs but for the diagonal.
  void flip(const std::array<Index, 2>& triangles, const std::array<Triangle, 2>& corners);

  /// The triangles that are left, on all the vertices.
  Mesh mesh() const;

  std::vector<Vertex> vertices;
  std::vector<Face> faces;

 private:
  void set_corners(Index triangle, const Triangle& corners);
  void remove(Index triangle);
  void relink(Index vertex, Index from, Index to);

  /// Faces that are gone, for splits to use again.
  std::vector<Index> vacancies_;
};

inline Triangle with_corner(Triangle triangle, Index from, Index to) {
  std::ranges::replace(triangle, from, to);
  return triangle;
}

inline bool has_corner(const Triangle& triangle, Index vertex) {
  return triangle[0] == vertex || triangle[1] == vertex || triangle[2] == vertex;
}

}  // namespace deckmesh::remeshing
