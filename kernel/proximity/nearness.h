#pragma once

#include "kernel/proximity/pair.h"

namespace deckmesh::proximity {

struct Nearness {
  /// Zero if they touch or overlap.
  double distance = 0;
  /// The nearest point of each.
  std::array<Vec3, 2> points{};
};

/// Nothing unless the two are nearer than `clearance`, by more than rounding explains. The distance
/// is within 0.1% of the true one, or within that rounding. With a crop, only chunks that come near
/// each other in it count.
std::optional<Nearness> nearness_of(const Pair& pair, double clearance,
                                    const std::optional<Bounds>& crop);

}  // namespace deckmesh::proximity
