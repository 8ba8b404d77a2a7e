#pragma once

#include <cstddef>

namespace deckmesh {

/// What was done to a mesh.
struct Repairs {
  /// Open edges that agreed within the rounding of the numbers were joined.
  bool was_stitched = false;
  bool was_turned = false;
  /// Triangles that were given twice, or lay between two cells of the solid, were dropped.
  bool had_repeats = false;
  /// Some space was wound around twice or more, or backward.
  bool had_excess = false;
  bool had_deficit = false;
  std::size_t strays = 0;
  double stray_area = 0;
  std::size_t holes_filled = 0;
  double added_area = 0;
  /// Of the cracks that were drawn shut along with the holes.
  double widest_crack = 0;

  /// Takes in those that `close_up` can make.
  void add(const Repairs& more) {
    was_stitched = was_stitched || more.was_stitched;
    was_turned = was_turned || more.was_turned;
    had_repeats = had_repeats || more.had_repeats;
  }
};

}  // namespace deckmesh
