#pragma once

#include "kernel/detail/detail.h"
#include "kernel/shapes.h"

namespace deckmesh {

struct FacetedSection {
  /// Anticlockwise, in the xy plane.
  Mesh mesh;
  /// Whether the outline has a true corner at each vertex.
  std::vector<bool> is_corner;
  /// Whether the outlines cross each other or themselves, however finely they are followed.
  bool crosses = false;
};

/// Finer than asked where a thin wall needs that. The detail is that of a sweep in this frame.
FacetedSection facet_section(const Section& section, const Fineness& fineness,
                             const Detail& detail = {}, const Frame& frame = {});

/// False only for a sweep whose holes do not lie apart and within its outline. No closed form holds
/// for that.
bool has_plain_section(const Shape& entity);

}  // namespace deckmesh
