#include "kernel/brep/march.h"

#include "kernel/brep/splines.h"

namespace deckmesh::brep {
namespace {

[[noreturn]] void give_up() {
  throw TopologyError("the surfaces of an edge do not meet all along it");
}

class Marcher {
 public:
  Marcher(const SurfacePair& surfaces, const Tolerances& tolerances)
      : surfaces_(surfaces), tolerances_(tolerances) {}

  /// The points after `at`, up to the end. The steps are short where the curve turns or the angle
  /// of the surfaces changes, as another of their curves may be near.
  std::vector<Vec3> march(Meeting at, Vec3 heading, const Vec3& end, double longest_step) const {
    constexpr int most_steps = 3000;
    std::vector<Vec3> points;
    double step = longest_step;
    const bool ends_at_touch = surfaces_.sine_at(end) <= surfaces_.least_sine_at(end);
    for (int count = 0; count < most_steps && step > tolerances_.rounding; ++count) {
      const Vec3 rest = end - at.point;
      const bool is_ahead = dot(rest, heading) > least_cosine * length(rest);
      const double stride = is_ahead ? std::min(step, length(rest) / 2) : step;
      const std::optional<Meeting> next = surfaces_.meeting_near(at.point + stride * heading);
      const bool is_sure = next && follows(at, heading, stride, *next);
      const bool meets_touch =
          ends_at_touch && next && next->kind == Meeting::Kind::touch_at_point &&
          length(next->point - end) <= 10 * tolerances_.merge && length(rest) < 8 * stride;
      if (meets_touch || (is_ahead && is_sure && length(rest) < (ends_at_touch ? 4 : 1.5) * step)) {
        if (is_sure) points.push_back(next->point);
        points.push_back(end);
        return points;
      }
      step = std::min(is_sure ? 1.4 * step : stride / 2, longest_step);
      if (!is_sure) continue;
      at = *next;
      heading = (dot(at.direction, heading) < 0 ? -1 : 1) * normalized(at.direction);
      points.push_back(at.point);
    }
    give_up();
  }

 private:
  static constexpr double least_cosine = 0.98;

  static bool follows(const Meeting& at, const Vec3& heading, double stride, const Meeting& next) {
    const double ratio = length(next.direction) / length(at.direction);
    return next.kind == at.kind && ratio > 0.45 && ratio < 2 &&
           (next.kind != Meeting::Kind::crossing || dot(next.direction, at.direction) > 0) &&
           std::abs(dot(next.direction, heading)) > least_cosine * length(next.direction) &&
           length(next.point - at.point - stride * heading) < 0.1 * stride;
  }

  const SurfacePair& surfaces_;
  const Tolerances& tolerances_;
};

/// Points of the true curve, from end to end.
std::vector<Vec3> guide_along(const Stretch& stretch, const Tolerances& tolerances) {
  const SurfacePair& surfaces = stretch.surfaces.value();
  const std::vector<Vec3>& points = stretch.points;
  std::vector<double> ways{0};
  for (std::size_t i = 1; i < points.size(); ++i)
    ways.push_back(ways.back() + length(points[i] - points[i - 1]));
  const auto middle = std::clamp<std::size_t>(
      std::ranges::lower_bound(ways, ways.back() / 2) - ways.begin(), 1, points.size() - 1);
  const double share = (ways.back() / 2 - ways[middle - 1]) / (ways[middle] - ways[middle - 1]);
  const std::optional<Meeting> start =
      surfaces.meeting_near(points[middle - 1] + share * (points[middle] - points[middle - 1]));
  if (!start || start->direction == Vec3{}) give_up();
  // The facets may go back in places, but not on the whole.
  double progress = 0;
  for (std::size_t i = 1; i < points.size() && start->kind == Meeting::Kind::crossing; ++i) {
    const std::optional<Meeting> own = surfaces.meeting_near(0.5 * (points[i - 1] + points[i]));
    if (own && own->kind == Meeting::Kind::crossing)
      progress += dot(own->direction, points[i] - points[i - 1]);
  }
  if (progress == 0) progress = dot(start->direction, points[middle] - points[middle - 1]);
  const Vec3 heading = (progress < 0 ? -1 : 1) * normalized(start->direction);

  // A corner may be further from the curve than the spline is to be.
  const auto on_curve = [&](const Vec3& corner) {
    const std::optional<Meeting> meeting = surfaces.meeting_near(corner);
    return meeting && length(meeting->point - corner) <= 10 * tolerances.merge ? meeting->point
                                                                               : corner;
  };
  const Marcher marcher(surfaces, tolerances);
  const double step = Bounds::of(points).diagonal() / 8;
  std::vector<Vec3> guide = marcher.march(*start, -heading, on_curve(points.front()), step);
  std::ranges::reverse(guide);
  guide.push_back(start->point);
  const std::vector<Vec3> ahead = marcher.march(*start, heading, on_curve(points.back()), step);
  guide.insert(guide.end(), ahead.begin(), ahead.end());
  return guide;
}

}  // namespace

Spline spline_along(const Stretch& stretch, const Tolerances& tolerances) {
  const SurfacePair& surfaces = stretch.surfaces.value();
  std::vector<Sample> samples;
  for (const Vec3& point : guide_along(stretch, tolerances))
    samples.push_back(
        {samples.empty() ? 0 : samples.back().parameter + length(point - samples.back().point),
         point});
  // Near a touch the curve is not known well, but there it is enough to be near both surfaces.
  const Correction correct = [&](double /*parameter*/, const Vec3& guess) {
    const std::optional<Meeting> meeting = surfaces.meeting_near(guess);
    if (meeting && meeting->kind == Meeting::Kind::crossing)
      return std::pair{meeting->point, length(meeting->point - guess)};
    return std::pair{surfaces.foot_of(guess),
                     surfaces.distance_of(guess) * tolerances.fit / (2 * tolerances.merge)};
  };
  while (samples.size() <= spline_degree) {
    const double middle = (samples[0].parameter + samples[1].parameter) / 2;
    samples.insert(samples.begin() + 1,
                   {middle, correct(middle, 0.5 * (samples[0].point + samples[1].point)).first});
  }
  return fit_spline(std::move(samples), correct, tolerances.fit);
}

}  // namespace deckmesh::brep
