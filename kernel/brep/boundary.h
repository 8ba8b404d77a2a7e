#pragma once

#include "kernel/space/arranged.h"

namespace deckmesh::brep {

/// The facets around a solid, each with the true surface that it stands for. Only the way in which
/// they hang together is taken as true.
struct Boundary {
  struct Backing {
    Index surface = no_index;
    /// Whether the triangle faces against the surface's normal.
    bool is_reversed = false;
  };

  Mesh mesh;
  std::vector<TrueSurface> surfaces{};
  /// By triangle.
  std::vector<Backing> backings{};
};

inline bool is_flat(const TrueSurface& surface) {
  return std::holds_alternative<HalfSpace>(surface.kind());
}

/// For a mesh that is its own true shape. It need not be closed.
Boundary boundary_of(Mesh mesh);

/// For each body, from the sides of each patch.
std::vector<Boundary> boundaries_of(const Scene& scene, const TrueMesh& mesh,
                                    std::span<const Sides> sides, std::size_t body_count);

void append(Boundary& boundary, const Boundary& more);

/// In the coordinates of a frame, times a scale.
Boundary seen_from(const Frame& frame, double scale, Boundary boundary);

}  // namespace deckmesh::brep
