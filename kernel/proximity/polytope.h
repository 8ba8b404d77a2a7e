#pragma once

#include <boost/container/small_vector.hpp>
#include <span>
#include <vector>

#include "kernel/geometry/polygons.h"
#include "kernel/shapes.h"

namespace deckmesh::proximity {

/// A convex solid in floating point, which planes cut down. Three edges meet at each corner, and a
/// cut only relinks them, so no rounding can leave it open.
class Polytope {
 public:
  struct Corner {
    Vec3 at;
    /// For the caller. It is NaN at a new corner.
    double mark = std::numeric_limits<double>::quiet_NaN();
    /// Edge i of corner c has the number 3c + i. Its twin is the same edge from the other end.
    std::array<Index, 3> twins{};
    /// The face to the left of each edge.
    std::array<Index, 3> faces{no_index, no_index, no_index};
  };

  /// The sides of the box are all face `no_index`.
  explicit Polytope(const Bounds& box);

  /// Keeps what is in the half-space, whose normal may have any length. Returns whether any went.
  bool cut(const HalfSpace& half_space, Index face = no_index);

  bool empty() const { return corners_.empty(); }
  std::span<Corner> corners() { return corners_; }
  std::vector<Vec3> points() const;
  double volume() const;

  /// Calls `visit(face, corners)`, with the corners anticlockwise from outside.
  template <class Visit>
  void for_each_face(const Visit& visit) const {
    boost::container::small_vector<bool, 384> is_seen(3 * corners_.size());
    boost::container::small_vector<Vec3, 64> polygon;
    for (Index first = 0; first < is_seen.size(); ++first) {
      polygon.clear();
      for (Index edge = first; !is_seen[edge]; edge = next(edge)) {
        is_seen[edge] = true;
        polygon.push_back(corners_[edge / 3].at);
      }
      if (!polygon.empty())
        visit(corners_[first / 3].faces[first % 3],
              std::span<const Vec3>(polygon.data(), polygon.size()));
    }
  }

 private:
  /// Around its face.
  Index next(Index edge) const {
    const Index back = corners_[edge / 3].twins[edge % 3];
    return back % 3 == 2 ? back - 2 : back + 1;
  }
  void link(Index edge, Index twin);
  void remove(Index corner);

  std::vector<Corner> corners_;
};

}  // namespace deckmesh::proximity
