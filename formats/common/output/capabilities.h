#pragma once

#include "kernel/precision.h"

namespace deckmesh {

/// What a format says of each part, besides its shape. Each level includes those before it.
enum class Labels { none, names, densities, tags };

/// What an output format can hold.
struct Capabilities {
  Precision precision = Precision::float64;
  bool surfaces = true;
  bool lines = false;
  /// If not, the later of two independent objects takes the space that they share.
  bool overlaps = true;
  /// Whether a solid may touch itself along an edge.
  bool touching_edges = true;
  /// Whether parts come as `Part::placed`, where only the form is in single precision.
  bool forms = false;
  /// No triangle may be narrower.
  double smallest_millimetres = 0;
  Labels labels = Labels::names;
};

}  // namespace deckmesh
