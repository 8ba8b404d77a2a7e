#pragma once

#include "kernel/exact/predicates.h"
#include "kernel/geometry/triangles.h"

namespace deckmesh::exact {

/// `deckmesh::facing_over` for a polygon whose corners `at(i)` gives, and the line through `point`.
template <class At>
int facing_over(std::size_t corner_count, const At& at, const Point& point, int axis) {
  return deckmesh::facing_over(
      corner_count, [&](std::size_t i) { return compare(at(i), point, (axis + 2) % 3) <= 0; },
      [&](std::size_t from, std::size_t to) { return orientation(at(from), at(to), point, axis); });
}

}  // namespace deckmesh::exact
