#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernel/arrangement/solid.h"

namespace deckmesh {

/// The solids that hold a point, in rising order.
using Label = std::vector<Index>;

/// Triangles that have the same solids in front of them, and the same behind.
struct Patch {
  std::vector<Triangle> triangles;
  Label front;
  Label back;
  /// The solids on whose flat ends it lies.
  Label ends{};
  std::vector<Finish> finishes{};
  /// The solid that it was cut from, and the face of that for each triangle.
  Index solid = no_index;
  std::vector<Index> faces{};
};

/// The surfaces of all solids, cut so that triangles meet only at whole edges and vertices. Where
/// surfaces coincide there is one set of triangles. Vertices are distinct exact points, given here
/// by their nearest doubles.
struct Arrangement {
  std::vector<Vec3> vertices;
  std::vector<Patch> patches;
  /// By vertex: whether it is on a face that may come within single precision of another.
  std::vector<char> is_crowded{};
};

/// Any thread may ask `is_wanted` about a patch. One that is not is left out, but `whole`, if
/// given, gets all of them from the same cutting.
using PatchTest = std::function<bool(const Patch&)>;
Arrangement arrange(std::span<const Solid> solids, const PatchTest& is_wanted = {},
                    Arrangement* whole = nullptr);

}  // namespace deckmesh
