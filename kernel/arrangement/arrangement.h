#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernel/arrangement/solid.h"
#include "kernel/meshes/close_call.h"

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
};

/// What is asked of `arrange` beyond all patches.
struct Arranging {
  /// Any thread may ask it about a patch. One that is not wanted is left out.
  std::function<bool(const Patch&)> is_wanted{};
  /// By solid, or empty: whether no patch within it is wanted.
  std::vector<bool> buries{};
  /// If given, it gets all patches from the same cutting. Nothing may be buried then.
  Arrangement* whole = nullptr;
  /// If given, it gets all places where rounding to single precision could tangle a
  /// triangle of a convex solid with any other.
  std::vector<CloseCall>* close_calls = nullptr;
  /// If given, each solid is shelved once it is done with, and any thread may ask for one that was
  /// shelved from the start.
  std::function<Solid(Index)> remake{};
  /// If given, it is handed the patches as they are finished, with all vertices so far.
  std::function<void(std::vector<Patch>, std::span<const Vec3>)> take_patches{};
};

Arrangement arrange(std::span<Solid> solids, const Arranging& asked = {});

}  // namespace deckmesh
