#pragma once

#include <cmath>
#include <numbers>

namespace deckmesh {

inline constexpr double full_turn = 2 * std::numbers::pi;

inline double radians(double degrees) {
  return degrees * (std::numbers::pi / 180);
}
inline double degrees(double radians) {
  return radians * (180 / std::numbers::pi);
}

/// Exact where the value is 0, 1/2 or 1, and symmetric, so that right angles stay right.
inline double sin_degrees(double angle) {
  const double turned = std::remainder(angle, 360);
  const double acute = std::abs(turned) > 90 ? 180 - std::abs(turned) : std::abs(turned);
  const double value = acute == 30 ? 0.5 : std::sin(radians(acute));
  return turned < 0 ? 0 - value : value;
}

inline double cos_degrees(double angle) {
  return sin_degrees(90 - std::abs(std::remainder(angle, 360)));
}

}  // namespace deckmesh
