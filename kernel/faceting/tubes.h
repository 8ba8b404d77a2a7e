#pragma once

#include <optional>

#include "kernel/analytic/entities.h"
#include "kernel/detail/detail.h"

// The facets of a tube are bands between rings, and a ring at an end can be that of the next piece.
namespace deckmesh {

/// How the facets of a tube are to meet its neighbours.
struct Fit {
  struct End {
    /// Whether its ring must have the number of corners that goes with its own radius.
    bool is_joined = false;
    /// A ring to take in place of its own, with the first corner on the frame's x.
    std::optional<Rim> borrowed{};
    /// How far the end is pushed out.
    double overrun = 0;
  };

  /// The angle from x to the first corner of each ring, in radians.
  double phase = 0;
  std::array<End, 2> ends{};
};

/// The number of corners of a ring. It depends on nothing else, so equal pipes have equal rings.
int ring_size(double radius, const Fineness& fineness);

/// How far a ring at an end may be moved without harm to the facets.
double give_of(const Shape& tube);

Mesh facet_tube(const Shape& tube, const Fineness& fineness, const Fit& fit, const Detail& detail);

}  // namespace deckmesh
