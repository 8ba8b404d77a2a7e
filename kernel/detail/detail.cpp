#include "kernel/detail/detail.h"

#include "kernel/geometry/angles.h"

namespace deckmesh {

std::vector<Stop> Spokes::seen_from(const Frame& other) const {
  std::vector<Stop> result = stops;
  if (other.x == frame.x && other.y == frame.y) return result;
  for (Stop& stop : result) {
    const Vec3 spoke = frame.turn({cos_degrees(stop.angle), sin_degrees(stop.angle), 0});
    stop.angle = azimuth_of({dot(spoke, other.x), dot(spoke, other.y), 0});
  }
  std::ranges::sort(result, {}, &Stop::angle);
  return result;
}

std::vector<double> Spokes::along_arc(const Frame& other, double span) const {
  constexpr double shortest_step = 1e-5;
  std::vector<double> angles{0};
  for (const Stop& stop : seen_from(other)) {
    if (stop.angle > shortest_step && stop.angle < span - shortest_step)
      angles.push_back(stop.angle);
  }
  angles.push_back(span);
  return angles;
}

std::vector<CirclePoint> circle_of(std::span<const Stop> stops) {
  std::vector<CirclePoint> circle;
  circle.reserve(stops.size());
  for (const auto& [angle, push] : stops)
    circle.push_back({(1 + push) * cos_degrees(angle), (1 + push) * sin_degrees(angle)});
  return circle;
}

}  // namespace deckmesh
