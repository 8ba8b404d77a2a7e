#pragma once

#include "kernel/faceting/fineness.h"
#include "kernel/shapes.h"

// The plane figures that sweeps are made from.
namespace deckmesh {

/// Where an arc from `start` ends.
Vec3 arc_end(const Vec3& start, const Vec3& centre, double angle);

/// It need not be the smallest box.
Bounds bounds_of(const Section& section);
/// Negative inside. Its size is right close to an outline, and rough elsewhere.
double signed_distance(const Section& section, const Vec3& point);

struct FacetedSection {
  /// Anticlockwise, in the xy plane.
  Mesh mesh;
  /// Whether the outline has a true corner at each vertex.
  std::vector<bool> is_corner;
  /// Whether the outlines cross each other or themselves, however finely they are followed.
  bool crosses = false;
};

/// Finer than asked where a thin wall needs that.
FacetedSection facet_section(const Section& section, const Fineness& fineness);

}  // namespace deckmesh
