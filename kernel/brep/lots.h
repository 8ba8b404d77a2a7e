#pragma once

#include <functional>

#include "kernel/brep/boundary.h"

namespace deckmesh::brep {

/// What a solid is made from, and what it is judged by.
struct Body {
  /// It has no triangles if nothing is left of the solid.
  Boundary boundary;
  TrueVolume volume;
};

/// In the order in which to try them. The last gives up the true surfaces.
enum class Faceting { usual, finer, plain, as_shape };

/// Bodies that come from one arrangement. Any thread may ask.
struct Lot {
  /// The part that each body belongs to.
  std::vector<Index> parts;
  std::function<std::vector<Body>(Faceting)> bodies;
  /// Whether the true shapes put a point into a body.
  std::function<bool(std::size_t body, const Vec3& point)> holds;
  /// For a lot of one body: others that only touch each other, and may stand in for it.
  std::vector<Lot> pieces{};
  /// The same, but these overlap. They are the last resort.
  std::vector<Lot> entities{};
};

/// One for each part, as for the engines.
std::vector<Body> bodies_of(Scope scope, std::span<const Index> part_of_region,
                            std::size_t part_count, Faceting faceting);

/// For a mesh that is its own true shape.
Body body_of(Mesh mesh);

}  // namespace deckmesh::brep
