#include "kernel/rounding/grid.h"

#include "kernel/rounding/rounding.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

Vec3 rounded(const Vec3& point, Precision precision) {
  Vec3 result = point;
  for (int axis = 0; axis < 3; ++axis) {
    if (precision == Precision::float32) {
      // Without volatile, GCC 12 vectorises the trip through float and then drops it.
      const volatile auto narrow = static_cast<float>(point[axis]);
      result[axis] = narrow;
    }
    // This turns -0 into 0, which programs that compare bytes would take for another place.
    result[axis] += 0.0;
  }
  return result;
}

Grid::Grid(Partition& partition, std::span<const double> part_sizes, Precision precision,
           double reach, double narrowest)
    : points_(partition.vertices),
      sizes_(points_.size(), part_sizes.size() == 1 ? part_sizes[0] : Bounds::infinity),
      drifts_(points_.size()),
      precision_(precision),
      resolution_(precision == Precision::float32 ? 0x1p-22 : 0),
      reach_(reach),
      narrowest_(std::min(narrowest, reach / 8)) {
  const auto round_points = [&] {
    parallel_for_many(points_.size(), [&](std::size_t i) {
      const Vec3 point = rounded(points_[i], precision);
      drifts_[i] = static_cast<float>(length(point - points_[i]));
      points_[i] = point;
    });
    largest_ = Bounds::of(points_).magnitude();
  };
  double largest_part = part_sizes.size() == 1 ? part_sizes[0] : 0;
  const auto find_sizes = [&] {
    if (part_sizes.size() == 1) return;
    const auto size_of = [&](Index part) {
      return part == no_index ? Bounds::infinity : part_sizes[part];
    };
    const std::span sizes = sizes_;
    double largest = 0;
    for (const Facet& facet : partition.facets) {
      const double size = std::min(size_of(facet.front), size_of(facet.back));
      largest = std::max(largest, size);
      for (const Index vertex : facet.corners) sizes[vertex] = std::min(sizes[vertex], size);
    }
    largest_part = largest;
  };
  parallel_for_ranges(2, points_.size() > 2000 ? 1 : 2, [&](std::size_t first, std::size_t end) {
    if (first == 0) round_points();
    if (end == 2) find_sizes();
  });
  coarsest_ =
      std::max({noise * largest_, noise * largest_part, narrowest_, resolution_ * largest_});
}

bool Grid::allow_move(Index vertex, Index target) {
  const double step = distance(vertex, target);
  const double drift = drifts_[vertex] + step;
  if (step > 0 && drift > 4 * reach_at(vertex)) return false;
  drifts_[target] = std::max(drifts_[target], static_cast<float>(drift));
  return true;
}

Index Grid::add(const Vec3& point, Index beside) {
  points_.push_back(rounded(point, precision_));
  sizes_.push_back(sizes_[beside]);
  drifts_.push_back(static_cast<float>(length(points_.back() - point)));
  return static_cast<Index>(points_.size() - 1);
}

}  // namespace deckmesh
