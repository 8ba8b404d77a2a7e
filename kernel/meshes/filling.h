#pragma once

#include <span>
#include <vector>

#include "kernel/mesh.h"

namespace deckmesh {

/// Closed loops of points, one after another. The first is an outline, and the
/// others are holes. They may run either way round.
struct Loops {
  std::vector<Vec3> points;
  /// One past the last point of each loop.
  std::vector<Index> ends;

  void close_loop() { ends.push_back(static_cast<Index>(points.size())); }
  Index start_of(std::size_t loop) const { return loop == 0 ? 0 : ends[loop - 1]; }
  std::span<const Vec3> loop(std::size_t number) const {
    return {points.data() + start_of(number), points.data() + ends[number]};
  }
};

/// How often a loop runs anticlockwise around a point.
int winding_number(std::span<const Vec3> loop, const Vec3& point);

/// For loops in the xy plane, anticlockwise triangles that cover what is in the outline and in no
/// hole. The vertices are the points of the loops, and after them any points where loops cross. Of
/// equal points, the first is used.
Mesh fill(const Loops& loops);

/// Anticlockwise triangles that cover the hull of points in the xy plane, and have the given edges
/// among theirs. Those must meet only at their ends.
std::vector<Triangle> triangulate(std::span<const Vec3> points,
                                  std::span<const std::pair<Index, Index>> edges);

/// `fill` for loops in space, which may be warped. The triangles face as the outline does. An
/// outline around no area gets flat triangles, so that its neighbours stay joined.
Mesh fill_face(const Loops& loops);

}  // namespace deckmesh
