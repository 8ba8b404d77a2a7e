#pragma once

#include <algorithm>
#include <vector>

namespace deckmesh {

/// How closely facets must follow a curved surface. Both limits hold.
struct Fineness {
  /// The largest gap between a facet and the true surface.
  double tolerance = 0;
  /// The largest turn between neighbouring facets, in degrees.
  double angle = 15;
  /// Whether facets lie on both sides of the surface so that they keep its volume. If not, their
  /// corners are on it.
  bool keeps_volume = false;

  Fineness with_tolerance(double other) const { return {other, angle, keeps_volume}; }
  /// The true topology can be told only from facets that are nearly parallel to their surfaces.
  Fineness for_rules() const { return {tolerance, std::min(angle, Fineness().angle)}; }
  /// With steps that are so many times shorter.
  Fineness refined(double times) const {
    return {tolerance / (times * times), angle / times, keeps_volume};
  }

  /// The widest arc, in degrees, that one chord of a circle may span.
  double widest_arc(double radius) const;
};

/// The most facets that are held at once. Beyond it, memory would run out before anything was
/// written.
inline constexpr double facet_limit = 50e6;
/// Throws InputError if `count` is over the limit.
void check_facet_count(double count, double limit = facet_limit);

/// The fewest steps of at most `step` that cover `span`.
int steps_across(double span, double step);

/// A point of the unit circle.
struct CirclePoint {
  double cos = 1;
  double sin = 0;
};

/// Points from 0° to 90°, both included, at most `step` degrees apart. They lie closer where needed
/// so that, with the circle stretched along its first axis by any factor between `least_stretch`
/// and `most_stretch`, the chords still turn by at most `angle` degrees.
std::vector<CirclePoint> divide_quarter(double step, double angle, double least_stretch,
                                        double most_stretch);

/// A quarter, mirrored into an anticlockwise circle with no point twice.
std::vector<CirclePoint> whole_circle(const std::vector<CirclePoint>& quarter);

}  // namespace deckmesh
