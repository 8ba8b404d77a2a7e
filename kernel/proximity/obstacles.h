#pragma once

#include "kernel/proximity/pair.h"

namespace deckmesh::proximity {

/// The couples that keep the second body from being moved free of one clash. Two that overlap by no
/// more than rounding are no obstacle, so that a part can slide out of a fit.
class Obstacles {
 public:
  struct Deepest {
    Couple couple;
    /// From the move in hand.
    Escape escape;
    /// No shorter move gets clear of the true shapes.
    double at_least = 0;
  };

  Obstacles(const Pair& pair, std::span<const Clash> clashes, std::size_t which);

  /// Whether anything is in the way after a move. If so, `last` is that couple, or nothing if one
  /// body is buried in the other.
  bool any_at(const Vec3& move);
  const std::optional<Couple>& last() const { return last_; }
  /// They are not halved further than it takes to tell. Of many, it gives only some.
  std::vector<Couple> all_at(const Vec3& move) const;
  std::optional<Deepest> deepest_of(std::span<const Couple> couples, const Vec3& move) const;

  /// The error that a couple may have and count as exact.
  double tolerance_at(const Vec3& move) const;
  /// A length that the depth is not much under.
  double scale() const { return scale_; }
  /// How many couples `any_at` has tried, as a measure of its work that no clock bears on.
  std::size_t work() const { return work_; }
  /// Each obstacle overlaps by at least this.
  double room() const;

 private:
  Vec3 slack_of(const Couple& couple, const Vec3& move) const;
  std::optional<Couple> part_in_the_way(const Couple& couple, const Vec3& move) const;
  bool belongs_here(const Couple& couple, const Vec3& move) const;
  bool is_nearest(const Vec3& point) const;

  const Pair& pair_;
  std::span<const Clash> clashes_;
  const Clash& clash_;
  double scale_;
  std::optional<Couple> last_;
  std::size_t work_ = 0;
};

}  // namespace deckmesh::proximity
