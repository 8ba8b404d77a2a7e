#include "kernel/detail/fineness.h"

#include <fmt/format.h>

#include <algorithm>

#include "kernel/diagnostics.h"
#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

/// Lets 90° / 15° be 6 in spite of rounding.
constexpr double leeway = 1 + 1e-12;

/// Places on the quarter are fractions, so that a division is symmetric to the last bit.
CirclePoint point_at(double numerator, double denominator) {
  return {sin_degrees(90 * (denominator - numerator) / denominator),
          sin_degrees(90 * numerator / denominator)};
}

struct QuarterDivider {
  double angle;
  double least_stretch;
  double most_stretch;
  std::vector<CirclePoint> points;

  /// The most that the normal turns from p to q, for any stretch in the range.
  double turn(const CirclePoint& p, const CirclePoint& q) const {
    const double worst = std::sqrt(p.cos * q.cos / (p.sin * q.sin));
    const double stretch = std::clamp(worst, least_stretch, most_stretch);
    return degrees(std::atan2(stretch * (p.cos * q.sin - p.sin * q.cos),
                              p.cos * q.cos + stretch * stretch * p.sin * q.sin));
  }

  /// A chord is parallel to the tangent at its middle, so each half may turn by half the angle.
  void divide(double step, double steps) {
    const CirclePoint middle = point_at(2 * step + 1, 2 * steps);
    const CirclePoint end = point_at(step + 1, steps);
    if (std::max(turn(points.back(), middle), turn(middle, end)) <= angle / 2 * (1 + 1e-9)) {
      points.push_back(end);
    } else {
      divide(2 * step, 2 * steps);
      divide(2 * step + 1, 2 * steps);
    }
  }
};

}  // namespace

double Fineness::widest_arc(double radius) const {
  return std::min(angle, degrees(4 * std::asin(std::sqrt(std::min(1.0, tolerance / radius / 2)))));
}

void check_facet_count(double count, double limit) {
  if (count > limit) {
    throw InputError(fmt::format(
        "the curved surfaces would need more than the limit of {} million facets; give a larger "
        "--tolerance or --angle",
        limit / 1e6));
  }
}

int steps_across(double span, double step) {
  const double steps = std::max(1.0, std::ceil(span / step / leeway));
  check_facet_count(4 * steps);
  return static_cast<int>(steps);
}

std::vector<CirclePoint> divide_quarter(double step, double angle, double least_stretch,
                                        double most_stretch) {
  const int steps = steps_across(90, step);
  QuarterDivider divider{angle, least_stretch, most_stretch, {CirclePoint{}}};
  for (int i = 0; i < steps; ++i) divider.divide(i, steps);
  return divider.points;
}

std::vector<CirclePoint> whole_circle(const std::vector<CirclePoint>& quarter) {
  const std::size_t steps = quarter.size() - 1;
  std::vector<CirclePoint> circle(4 * steps);
  for (std::size_t i = 0; i < steps; ++i) {
    const CirclePoint& ahead = quarter[i];
    const CirclePoint& mirrored = quarter[steps - i];
    circle[i] = ahead;
    circle[steps + i] = {-mirrored.cos, mirrored.sin};
    circle[2 * steps + i] = {-ahead.cos, -ahead.sin};
    circle[3 * steps + i] = {mirrored.cos, -mirrored.sin};
  }
  return circle;
}

}  // namespace deckmesh
