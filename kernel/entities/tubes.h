#pragma once

#include <optional>

#include "kernel/faceting/fineness.h"
#include "kernel/shapes.h"

// The entities that pipes are made of: cylinders, cones, bends and dishes. Their facets are bands
// between rings, and a ring at an end can be that of the next piece.
namespace deckmesh {

/// The circle around a flat end. Its z runs along the piece, so it points inward at the start.
struct Rim {
  Frame frame;
  double radius = 0;
};

/// The circle that a bend has reached after an angle in radians.
Rim section_of(const Bend& bend, double angle);

/// The start and the end. A tip has no rim, nor has any shape that is not a round tube.
std::array<std::optional<Rim>, 2> rims_of(const Shape& shape);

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

Mesh facet_tube(const Shape& tube, const Fineness& fineness, const Fit& fit);

}  // namespace deckmesh
