#pragma once

#include "kernel/faceting/joints.h"
#include "kernel/proximity/body.h"
#include "kernel/proximity/difference.h"

namespace deckmesh::proximity {

/// A chunk of each of two bodies.
struct Couple {
  Chunk first;
  Chunk second;

  double error() const { return first.error + second.error; }
  /// The diagonal of the smaller.
  double size() const { return std::min(first.box.diagonal(), second.box.diagonal()); }
  bool has(Chunk::Role role) const { return first.role == role || second.role == role; }
  Difference difference() const { return {first, second}; }
  /// With the halves of the one that has the greater error.
  std::array<Couple, 2> halves() const;
};

/// A place where two objects are in each other's way.
struct Clash {
  /// Zero if one of them is only a surface there.
  double volume = 0;
  /// In both, with some room around it.
  Vec3 point{};
  double clearance = 0;
  Bounds extent{};
  /// Whether one passes right through the other.
  bool is_through = false;
};

/// Two bodies, of which the second may be thought of as moved. They may be one and the same.
class Pair {
 public:
  Pair(const Body& first, const Body& second, const Joints& joints)
      : first_(first), second_(second), joints_(joints) {}

  const Body& first() const { return first_; }
  const Body& second() const { return second_; }
  /// Of any couple.
  double most_slack() const { return first_.slack() + second_.slack(); }
  /// How far rounding may have moved one against the other, along each axis.
  Vec3 slack(const Couple& couple) const;

  /// Calls `visit(couple, its_numbers)` for the couples whose boxes are within `reach` after the
  /// move, until it returns true. It may lower `reach`.
  template <class Visit>
  bool any_couple(const Vec3& move, const double& reach, const Visit& visit) const {
    return first_.tree().any_pair_within(second_.tree(), move, reach, [&](Index a, Index b) {
      return !are_plainly_apart(first_.triangle(a), second_.triangle(b), move, reach) &&
             visit(Couple{first_.chunk(a), second_.chunk(b)}, std::array{a, b});
    });
  }

  /// A point of one that lies in an intricate mesh of the other. There is one if a solid is buried
  /// in such a mesh without reaching its skin.
  std::optional<Vec3> buried_point() const;

 private:
  /// The boxes of long triangles meet far more often than they do. Either may be null.
  static bool are_plainly_apart(const Plate* first, const Plate* second, const Vec3& move,
                                double reach);

  const Body& first_;
  const Body& second_;
  const Joints& joints_;
};

/// Halves of the couple that still meet for all moves within `slack` of this one. Their error is at
/// most `tolerance`, or else they overlap by much more than it.
std::optional<Couple> overlapping_part(const Couple& couple, const Vec3& move, const Vec3& slack,
                                       double tolerance);

/// Whether the true shapes come within `slack` of each other, give or take `tolerance`.
bool touches(const Couple& couple, const Vec3& slack, double tolerance);

inline Vec3 padded(const Vec3& slack, double more) {
  return slack + Vec3{more, more, more};
}
inline double least_of(const Vec3& slack) {
  return std::min({slack.x, slack.y, slack.z});
}

}  // namespace deckmesh::proximity
