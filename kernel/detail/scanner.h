#pragma once

#include <functional>

#include "kernel/detail/approach.h"
#include "kernel/detail/skeleton.h"
#include "kernel/geometry/box_tree.h"

namespace deckmesh {

/// Faces, and a tree that finds those near a place.
class FaceTree {
 public:
  FaceTree() = default;
  /// The faces must outlive it. Each counts as near within `band` times its sag.
  FaceTree(std::vector<const TrueFace*> faces, double band);

  std::size_t size() const { return faces_.size(); }
  template <class Visit>
  void for_each_near(const Bounds& box, const Visit& visit) const {
    tree_.for_each_meeting(box, [&](Index face) { visit(*faces_[face]); });
  }

 private:
  std::vector<const TrueFace*> faces_;
  BoxTree tree_;
};

std::vector<const TrueFace*> addresses_of(std::span<const TrueFace> faces);

/// Finds the approaches between wires and faces, where a curved surface has a part in them and the
/// gap is within `band` times the sag of their facets. It may find one many times.
class Scanner {
 public:
  /// The flat faces of the approach last only for the call.
  using Found = std::function<void(const Approach&)>;

  enum class Among {
    /// The wires are of one shape and the rivals of another. The points where an edge passes
    /// through
    /// one rival are tried against the others too, which finds two edges that pass each other.
    two_shapes,
    /// Only approaches in which a third shape has a part.
    more_shapes,
  };

  Scanner(const FaceTree& rivals, double band, Among among, Found found)
      : rivals_(rivals), band_(band), among_(among), found_(std::move(found)) {}

  /// Rivals outside this box are of no concern to the wire.
  static Bounds surroundings_of(const Wire& wire, double band);

  /// Whether any rival is near enough to the box of a skeleton for its wires to find anything.
  bool reaches(const Skeleton& skeleton, const Bounds& box) const;
  void scan(const Wire& wire);
  /// For a sphere, which has no wires.
  void scan(const TrueFace& sphere);

 private:
  using Seat = std::span<const TrueFace* const>;

  bool is_concerned(Seat seat, const TrueFace& rival) const;
  void walk(const Wire& wire, Seat seat, const TrueFace& rival);
  void try_crossing(Seat seat, const TrueFace& crossed, const Vec3& near);
  void try_from(Seat seat, const TrueFace& rival, const Vec3& seed);

  /// An approach that was solved for, and that has no other close to it.
  struct Known {
    std::array<const TrueFace*, 3> faces{};
    Vec3 point;
  };

  double widest_gap_at(const Approach& approach) const;
  bool is_needless(const Approach& here, const Vec3& next, double change) const;
  void remember(const Approach& approach);

  const FaceTree& rivals_;
  double band_;
  Among among_;
  Found found_;
  /// The latest few.
  std::array<Known, 8> known_{};
  std::size_t known_count_ = 0;
};

}  // namespace deckmesh
