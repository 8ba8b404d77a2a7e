#pragma once

#include "kernel/exact/double_double.h"

namespace deckmesh::exact {

/// Six times the volume between a point and a triangle that faces away from it. The volume of a
/// long thin solid is a small difference of these, which doubles would lose.
inline DoubleDouble six_volumes(const Vec3& apex, const Vec3& a, const Vec3& b, const Vec3& c) {
  const auto arm = [&](const Vec3& point, int axis) {
    return DoubleDouble(point[axis % 3], -apex[axis % 3], 0);
  };
  DoubleDouble sum;
  for (int axis = 0; axis < 3; ++axis)
    sum = sum + arm(a, axis) *
                    (arm(b, axis + 1) * arm(c, axis + 2) - arm(b, axis + 2) * arm(c, axis + 1));
  return sum;
}

}  // namespace deckmesh::exact
