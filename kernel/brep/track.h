#pragma once

#include "kernel/brep/brep.h"
#include "kernel/brep/stretches.h"

namespace deckmesh::brep {

/// A line or an ellipse, and the stretches that run along it.
struct Track {
  struct Stop {
    double parameter = 0;
    /// A whole ellipse has one stop with none.
    Index corner = no_index;
    /// From here to the next stop.
    Uses uses{};
  };

  Curve conic;
  std::vector<const Stretch*> stretches{};
  std::vector<Stop> stops{};

  bool is_closed() const { return std::holds_alternative<Ellipse>(conic); }

  /// Adds up the uses between each two corners: the ends of its stretches, and `others`.
  void find_stops(std::span<const Vec3> corners, std::vector<Index> others);

  /// Whether an edge goes on through a stop. `edges_at` counts those at each corner.
  bool passes(std::size_t stop, std::span<const int> edges_at) const;
};

}  // namespace deckmesh::brep
