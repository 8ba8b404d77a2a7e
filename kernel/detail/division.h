#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernel/detail/focus.h"

namespace deckmesh {

/// A corner of the facets along a circle.
struct Stop {
  /// In degrees.
  double angle = 0;
  /// As a share of the radius.
  double push = 0;
};

/// The angle of a point about z, in degrees from 0 to 360.
double azimuth_of(const Vec3& point);

/// Divides a circle of radius 1 around z, from the angles of its ordinary facets, which rise from
/// 0. Steps get as short as the foci ask, and as `is_coarse(from, to)` does. No step gets longer
/// than it was.
std::vector<Stop> divide_circle(std::span<const double> ordinary, std::span<const Focus> foci,
                                const std::function<bool(double, double)>& is_coarse = {});

/// The same for an arc, whose ends are the first and last ordinary angles and stay as they are.
std::vector<Stop> divide_arc(std::span<const double> ordinary, std::span<const Focus> foci);

/// From `first` to `last`, both included.
std::vector<double> even_angles(double first, double last, int steps);

}  // namespace deckmesh
