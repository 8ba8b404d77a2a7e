#pragma once

#include "kernel/detail/unit_sphere.h"

namespace deckmesh {

/// The convex hull of points on the unit sphere, to which more can be added one at a time. CGAL's
/// hull would have to be built anew from all the vertices of a fine mesh for the sake of a few
/// more.
class SphereHull {
 public:
  explicit SphereHull(const UnitSphere& start);

  /// Facets keep their numbers, and new ones get higher numbers.
  Index facet_count() const { return static_cast<Index>(facets_.size()); }
  bool is_gone(Index facet) const { return facets_[facet].is_gone; }
  std::array<Vec3, 3> corners(Index facet) const {
    const auto [a, b, c] = facets_[facet].corners;
    return {points_[a], points_[b], points_[c]};
  }

  /// The facet that a ray from the centre passes through. The search starts at the newest.
  Index facet_under(const Vec3& point) const;
  /// `facet` is one that the point lies in front of. If it does not, nothing is added.
  void add(const Vec3& point, Index facet);

  /// Two triangles that lie in one plane but for rounding become a quad.
  UnitSphere mesh() const;

 private:
  struct Facet {
    Triangle corners;
    /// Across the edge from each corner to the next.
    std::array<Index, 3> neighbours{};
    bool is_gone = false;
  };

  bool sees(const Vec3& point, Index facet) const;

  std::vector<Vec3> points_;
  std::vector<Facet> facets_;
};

}  // namespace deckmesh
