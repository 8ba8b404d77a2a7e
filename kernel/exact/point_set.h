#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "kernel/exact/predicates.h"
#include "kernel/mesh.h"

namespace deckmesh::exact {

/// Finds the first of equal points. It holds only their numbers, in an open-addressed table.
class PointSet {
 public:
  /// `capacity` is the most points that will be added.
  explicit PointSet(std::size_t capacity) : slots_(std::bit_ceil(2 * capacity + 1), no_index) {}

  /// The number of an equal point that was added before. If there is none, `point` is added as
  /// `number`, which is returned. `point_at(n)` must give each point added before.
  template <class PointAt>
  Index find_or_add(const Point& point, Index number, const PointAt& point_at) {
    for (std::size_t slot = hash(point.at);; ++slot) {
      Index& known = slots_[slot & (slots_.size() - 1)];
      if (known == no_index) return known = number;
      if (same_point(point_at(known), point)) return known;
    }
  }

 private:
  static std::size_t hash(const Vec3& at) {
    std::uint64_t mixed = 0;
    for (int axis = 0; axis < 3; ++axis) {
      // Adding zero makes -0 and 0 alike.
      mixed ^= std::bit_cast<std::uint64_t>(at[axis] + 0.0);
      mixed = (mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15U;
    }
    return mixed ^ (mixed >> 32);
  }

  std::vector<Index> slots_;
};

}  // namespace deckmesh::exact
