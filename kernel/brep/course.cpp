#include "kernel/brep/course.h"

#include <algorithm>
#include <numeric>

#include "kernel/brep/curves.h"
#include "kernel/brep/splines.h"

namespace deckmesh::brep {

Course::Course(const Edge& edge, const Chart& chart, const Tolerances& tolerances)
    : edge_(&edge),
      chart_(&chart),
      tolerances_(&tolerances),
      steps_(steps_along(edge)),
      places_(steps_.size()) {
  const std::size_t middle = steps_.size() / 2;
  places_[middle] = place_near(steps_[middle], chart.box().centre());
  for (std::size_t i = middle + 1; i < steps_.size(); ++i)
    places_[i] = place_near(steps_[i], places_[i - 1]);
  for (std::size_t i = middle; i-- > 0;) places_[i] = place_near(steps_[i], places_[i + 1]);
}

Vec3 Course::place_near(double parameter, const Vec3& near) const {
  const Curve& curve = edge_->curve.value();
  const Vec3 point = point_at(curve, parameter);
  Vec3 place = chart_->place_of(point, near);
  if (chart_->is_closed(0) && chart_->distance_from_axis(point) <= 10 * tolerances_->merge) {
    const double inner =
        std::lerp(parameter, std::midpoint(edge_->range[0], edge_->range[1]), 1e-4);
    place.x = chart_->place_of(point_at(curve, inner), near).x;
  }
  return place;
}

Vec3 Course::place_at(double parameter) const {
  const auto next = std::lower_bound(steps_.begin(), steps_.end() - 1, parameter);
  return place_near(parameter, places_[next - steps_.begin()]);
}

Spline Course::trace() const {
  const auto [first, last] = edge_->range;
  const Correction correct = [&](double parameter, const Vec3& guess) {
    const Vec3 place = place_at(parameter);
    return std::pair{chart_->parameters_of(place),
                     length(chart_->point_at(chart_->place_at(guess)) - chart_->point_at(place))};
  };
  constexpr int spans = 8;
  std::vector<Sample> samples;
  for (int i = 0; i <= spans; ++i) {
    const double parameter = std::lerp(first, last, static_cast<double>(i) / spans);
    samples.push_back({parameter, chart_->parameters_of(place_at(parameter))});
  }
  Spline straight{1, {first, first, last, last}, {samples.front().point, samples.back().point}};
  const auto is_on_straight = [&](double parameter) {
    return correct(parameter, point_at(straight, parameter)).second <= tolerances_->fit / 10;
  };
  if (std::ranges::all_of(samples, is_on_straight, &Sample::parameter)) return straight;
  return fit_spline(std::move(samples), correct, tolerances_->fit);
}

}  // namespace deckmesh::brep
