#pragma once

#include <span>

#include "kernel/faceting/tubes.h"
#include "kernel/model.h"

namespace deckmesh {

/// How far from where it was meant to be the end of a tube may lie, along each axis. `slack` is as
/// in `Model`. Plants are often held in single precision before they are printed, so that counts
/// too.
Vec3 play_of(const Rim& rim, std::span<const Vec3> slack, Index shape);

/// Finds the tubes that meet rim to rim, and fits their facets to each other: the corners of a ring
/// are carried along a run of pipe, and at each joint one piece borrows the ring of the other.
class Joints {
 public:
  /// The shapes must outlive it. A rigid one is never turned to suit its neighbours, so that all
  /// placements of a template are alike.
  Joints(std::span<const Shape> shapes, std::span<const Vec3> slack, std::vector<bool> is_rigid);
  explicit Joints(const Model& model);

  Fit fit(Index shape) const;
  /// Whether two pieces have the very same ring there.
  bool is_sealed(Index shape, std::size_t end) const;
  /// The shape at each end with which it is, or `no_index`.
  std::array<Index, 2> sealed_to(Index shape) const;

 private:
  /// End e of shape s has the number 2s + e.
  struct End {
    Index partner = no_index;
    bool borrows = false;
  };

  Rim rim(Index end) const { return *rims_of(shapes_[end / 2])[end % 2]; }
  void pair_ends(std::span<const Vec3> slack);
  void carry_phases(std::span<const Vec3> slack);
  void choose_borrower(Index end, Index other);

  std::span<const Shape> shapes_;
  std::vector<bool> is_rigid_;
  std::vector<End> ends_;
  std::vector<double> phases_;
};

}  // namespace deckmesh
