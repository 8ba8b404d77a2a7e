#pragma once

#include "kernel/bounds.h"

namespace deckmesh {

/// A place on a curved surface around which facets must be finer. On a surface of radius 1, a facet
/// whose middle is at distance d may reach r from that middle, where r² = 2 sag + spread d².
struct Focus {
  Vec3 point;
  double sag = Bounds::infinity;
  double spread = 0;
  /// Facets must have a corner here, unless they sag by less than this without it.
  double pin = Bounds::infinity;
  /// How far that corner stands off the surface, along its normal.
  double push = 0;

  /// Whether its corner marks a touch, and so must not give way to one nearby.
  bool is_touch = false;

  double widest_square(double distance_squared) const {
    return 2 * sag + spread * distance_squared;
  }
  /// The same at another point, on a surface that is `factor` times as large.
  Focus scaled(const Vec3& at, double factor) const {
    return {at, sag * factor, spread, pin * factor, push * factor, is_touch};
  }
};

}  // namespace deckmesh
