#pragma once

#include <cmath>

#include "kernel/bounds.h"

namespace deckmesh {

/// The points numbered from 0 fill a box evenly, however many of them are taken.
inline Vec3 spread_point(const Bounds& box, int number) {
  const Vec3 steps{0.8191725134, 0.6710436067, 0.5497004779};
  Vec3 point;
  for (int axis = 0; axis < 3; ++axis)
    point[axis] =
        std::lerp(box.low[axis], box.high[axis], std::fmod(0.5 + steps[axis] * number, 1));
  return point;
}

}  // namespace deckmesh
