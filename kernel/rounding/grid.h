#pragma once

#include <span>

#include "kernel/meshes/partition.h"
#include "kernel/precision.h"

namespace deckmesh {

/// The vertices of a partition once they are rounded: what counts as small at each, and how far
/// each has moved.
class Grid {
 public:
  /// Rounds them. The arguments are those of `round_partition`.
  Grid(Partition& partition, std::span<const double> part_sizes, Precision precision, double reach,
       double narrowest = 0);

  const Vec3& operator[](Index vertex) const { return points_[vertex]; }
  std::array<Vec3, 3> corners(const Triangle& triangle) const {
    return {points_[triangle[0]], points_[triangle[1]], points_[triangle[2]]};
  }
  double distance(Index a, Index b) const { return length(points_[a] - points_[b]); }

  /// Of the vertices that it began with.
  double largest_coordinate() const { return largest_; }

  double noise_at(Index vertex) const {
    return noise * std::max(magnitude(points_[vertex]), sizes_[vertex]);
  }
  /// The smallest length that counts: two steps of the precision, what the format asks, or else
  /// noise.
  double smallest_length(Index vertex) const {
    return std::max(
        noise_at(vertex),
        std::min(reach_, std::max(narrowest_, resolution_ * magnitude(points_[vertex]))));
  }
  /// A facet no higher than this cannot stay.
  double flat_height(Index vertex) const { return std::max(noise_at(vertex), narrowest_) / 10; }
  /// A quick test that most facets pass: whether it is far higher than any vertex's smallest
  /// length.
  bool is_plainly_fat(const Triangle& triangle) const {
    const Vec3 u = points_[triangle[1]] - points_[triangle[0]];
    const Vec3 v = points_[triangle[2]] - points_[triangle[0]];
    const Vec3 normal = cross(u, v);
    return dot(normal, normal) > 16 * coarsest_ * coarsest_ * (dot(u, u) + dot(v, v));
  }
  /// The most that one repair may move the surface.
  double reach_at(Index vertex) const { return std::max(reach_, 1000 * noise_at(vertex)); }

  /// Notes that `vertex` goes to `target`, unless something would then have moved by more than four
  /// times the reach in all.
  bool allow_move(Index vertex, Index target);
  /// A new vertex, rounded, beside an old one.
  Index add(const Vec3& point, Index beside);

 private:
  std::vector<Vec3>& points_;
  /// Of the smallest part at each vertex.
  std::vector<double> sizes_;
  /// The furthest that any vertex has come which is now this one.
  std::vector<float> drifts_;
  Precision precision_;
  double resolution_;
  double reach_;
  double narrowest_;
  double largest_ = 0;
  /// No smallest length is greater.
  double coarsest_ = 0;
};

}  // namespace deckmesh
