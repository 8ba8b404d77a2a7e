#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernel/arrangement/solid.h"

namespace deckmesh {

/// A segment or point that another solid or face draws on a face.
struct Cut {
  /// Into `Pieces::vertices`.
  std::array<Index, 2> ends{};
  /// The edge of the face that each end is known to lie on, or `no_index`.
  std::array<Index, 2> edges{};
  /// A plane that crosses the face along the segment.
  const exact::Plane* cutter = nullptr;
  /// What draws it. Cuts from one source do not cross each other.
  Index source = no_index;
};

/// A stretch of a face's outline that no cut runs along.
struct Seam {
  /// In rising order.
  std::array<Index, 2> ends{};
  Index piece = no_index;
};

/// The triangles of one solid as they are made. A piece is a part of a face between cuts.
struct Pieces {
  /// The solid's own come first.
  std::vector<exact::Point> vertices;
  exact::PointFactory factory;
  std::vector<Triangle> triangles;
  std::vector<Index> piece_of_triangle;
  Index piece_count = 0;
  std::vector<Seam> seams;
  /// Scratch for `cut_face`: by vertex, its number in the last face that had it.
  std::vector<Index> last_sites{};
};

/// Triangulates a face so that each cut is made of edges, and adds the result to `pieces`.
void cut_face(const exact::Plane& plane, std::span<const Corner> corners, std::span<const Cut> cuts,
              Pieces& pieces);

}  // namespace deckmesh
