#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "kernel/exact/predicates.h"
#include "kernel/mesh.h"
#include "kernel/support/number_table.h"
#include "kernel/support/parallel.h"

namespace deckmesh::exact {

/// For each of `count` points, the number of the first that is equal to it. Any thread may call
/// `point_at(n)`.
template <class PointAt>
std::vector<Index> first_of_equals(std::size_t count, const PointAt& point_at) {
  // A slot holds part of a point's hash, which spares looking at most other points, and then its
  // number plus one. Of equal points, the lowest number stays.
  std::vector<std::atomic<std::uint64_t>> slots(std::bit_ceil(count + count / 2 + 1));
  std::vector<Index> result(count);
  parallel_for_many(count, [&](std::size_t number) {
    const Point& point = point_at(static_cast<Index>(number));
    const std::uint64_t hash = hash_of({point.at.x, point.at.y, point.at.z});
    const std::uint64_t mine = (hash >> 32 << 32) + number + 1;
    for (std::size_t slot = hash;; ++slot) {
      slot &= slots.size() - 1;
      std::uint64_t known = 0;
      if (!slots[slot].compare_exchange_strong(known, mine)) {
        if ((known ^ mine) >> 32 != 0 ||
            !same_point(point_at(static_cast<Index>(known - 1)), point))
          continue;
        while (mine < known && !slots[slot].compare_exchange_weak(known, mine)) {
        }
      }
      result[number] = static_cast<Index>(slot);
      return;
    }
  });
  parallel_for_many(count,
                    [&](std::size_t i) { result[i] = static_cast<Index>(slots[result[i]] - 1); });
  return result;
}

/// The same for points that come one by one.
class PointSet {
 public:
  /// `capacity` is the most points that will be added.
  explicit PointSet(std::size_t capacity) : numbers_(capacity) {}

  /// The number of an equal point that was added before. If there is none, `point` is added as
  /// `number`, which is returned. `point_at(n)` must give each point added before.
  template <class PointAt>
  Index find_or_add(const Point& point, Index number, const PointAt& point_at) {
    return numbers_.find_or_add(hash_of({point.at.x, point.at.y, point.at.z}), number,
                                [&](Index known) { return same_point(point_at(known), point); });
  }

 private:
  NumberTable numbers_;
};

}  // namespace deckmesh::exact
