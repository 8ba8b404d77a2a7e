#pragma once

#include <stdexcept>

namespace deckmesh::brep {

/// Lengths, for one solid.
struct Tolerances {
  /// Of the whole.
  double size = 0;
  /// The most that arithmetic explains.
  double rounding = 0;
  /// How far a spline may be from what it stands for.
  double fit = 0;
  /// Corners and edges that are closer become one.
  double merge = 0;
};

/// Faces and edges do not fit together. They may with other tolerances, or from other facets.
class TopologyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace deckmesh::brep
