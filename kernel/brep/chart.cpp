#include "kernel/brep/chart.h"

#include <algorithm>
#include <utility>

#include "kernel/brep/curves.h"
#include "kernel/brep/splines.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/overloaded.h"

namespace deckmesh::brep {
namespace {

constexpr double half_turn = full_turn / 2;
/// Both parameters of an ellipsoid go from minus this to this. With a short range the rounding of
/// its derivatives at a pole passes for a normal, and Gmsh refines for ever at the "curvature".
constexpr double ellipsoid_range = 256;

bool is_one(double ratio) {
  return std::abs(ratio - 1) <= 1e-12;
}

double nearest_turn(double angle, double near) {
  return near + std::remainder(angle - near, full_turn);
}

double nearest_parameter(const Spline& bezier, const Vec3& point) {
  constexpr int samples = 32;
  const auto distance = [&](double t) { return length(point_at(bezier, t) - point); };
  double t = 0.5 / samples;
  for (int i = 1; i < samples; ++i) {
    if (distance((i + 0.5) / samples) < distance(t)) t = (i + 0.5) / samples;
  }
  const std::vector<Vec3>& at = bezier.poles;
  const Spline speed{
      2, {0, 0, 0, 1, 1, 1}, {3 * (at[1] - at[0]), 3 * (at[2] - at[1]), 3 * (at[3] - at[2])}};
  for (int step = 0; step < 60; ++step) {
    const Vec3 along = point_at(speed, t);
    if (along == Vec3{}) break;
    const double move = dot(point - point_at(bezier, t), along) / dot(along, along);
    const double next = std::clamp(t + std::clamp(move, -1.0 / samples, 1.0 / samples), 0.0, 1.0);
    if (std::abs(std::exchange(t, next) - next) < 1e-15) break;
  }
  return t;
}

/// A rational curve: the poles have a weight as z, and are multiplied by it.
Spline rational_curve(const std::vector<Vec3>& factors_of_powers,
                      std::initializer_list<double> breaks) {
  const std::size_t degree = factors_of_powers.size() - 1;
  Spline curve{degree, std::vector<double>(degree, *breaks.begin())};
  curve.knots.insert(curve.knots.end(), breaks);
  curve.knots.insert(curve.knots.end(), degree, curve.knots.back());
  // A pole is the polynomial's blossom at its knots.
  for (std::size_t first = 1; first + degree < curve.knots.size(); ++first) {
    std::vector<Vec3> factors = factors_of_powers;
    for (std::size_t left = degree; left > 0; --left) {
      const double knot = curve.knots[first + left - 1];
      for (std::size_t k = 0; k < left; ++k) {
        factors[k] = (static_cast<double>(left - k) * factors[k] +
                      knot * static_cast<double>(k + 1) * factors[k + 1]) /
                     static_cast<double>(left);
      }
    }
    curve.poles.push_back(factors[0]);
  }
  return curve;
}

// The usual circle of quadratic arcs changes its pace at each knot, which spoils the volumes that
// CAD programs work out. These are smooth: by the tangent of a quarter and of half the angle.
Spline whole_circle() {
  return rational_curve({{-1, 0, 1}, {0, -4, 0}, {6, 0, 2}, {0, 4, 0}, {-1, 0, 1}},
                        {-1, -0.5, 0, 0.5, 1});
}
Spline half_circle() {
  return rational_curve({{1, 0, 1}, {0, 2, 0}, {-1, 0, 1}}, {-1, -0.5, 0, 0.5, 1});
}

/// OpenCASCADE takes the number of its points for integrals from the degree and the knots along v
/// alone, so this has more than a line needs.
Spline straight_line(const Vec3& origin, const Vec3& pace, double first, double last) {
  return rational_curve({origin, pace, {}, {}}, {first, std::lerp(first, last, 1.0 / 3),
                                                 std::lerp(first, last, 2.0 / 3), last});
}

Frame squared(const Frame& axes) {
  const Vec3 x = normalized(axes.x);
  const Vec3 z = normalized(axes.z);
  return {axes.origin, x, cross(z, x), z};
}

}  // namespace

Chart::Chart(const TrueSurface& surface) : box_{{}, {full_turn, full_turn, 0}} {
  std::visit(Overloaded{[&](const HalfSpace& plane) {
                          axes_ = frame_along(plane.normal, plane.offset * plane.normal);
                        },
                        [&](const TrueSurface::Quadric& quadric) { set_quadric(quadric); },
                        [&](const TrueSurface::Torus& torus) {
                          form_ = Form::torus;
                          axes_ = torus.frame;
                          radius_ = torus.bend_radius;
                          tube_radius_ = torus.radius;
                          is_ring_ = radius_ > (1 + 1e-9) * tube_radius_;
                          if (is_ring_) return;
                          // The tube ends at the axis.
                          box_.high.y = std::acos(std::max(-1.0, -radius_ / tube_radius_));
                          box_.low.y = -box_.high.y;
                          has_pole_ = {true, true};
                        },
                        [&](const TrueSurface::Curtain& curtain) {
                          form_ = Form::curtain;
                          axes_ = curtain.frame;
                          bezier_ = {3,
                                     {0, 0, 0, 0, 1, 1, 1, 1},
                                     {curtain.controls.begin(), curtain.controls.end()}};
                          box_.high.x = 1;
                        }},
             surface.kind());
}

void Chart::set_quadric(const TrueSurface::Quadric& quadric) {
  const auto& [frame, scales, size, slope, lean] = quadric;
  is_rational_ =
      !is_one(scales.y / scales.x) || lean != 0 || (scales.z != 0 && !is_one(scales.z / scales.x));
  if (scales.z != 0) {
    form_ = Form::ball;
    axes_ = {frame.origin, size / scales.x * frame.x, size / scales.y * frame.y,
             size / scales.z * frame.z};
    box_.low.y = -half_turn / 2;
    box_.high.y = half_turn / 2;
    has_pole_ = {true, true};
    return;
  }
  form_ = Form::wall;
  const double sense = slope < 0 ? -1 : 1;
  axes_ = {frame.origin, frame.x, sense * scales.x / scales.y * frame.y,
           sense * (frame.z + lean * frame.x)};
  radius_ = size / scales.x;
  slope_ = std::abs(slope) < 1e-13 ? 0 : sense * slope / scales.x;
}

Vec3 Chart::local(const Vec3& point) const {
  const auto& [origin, x, y, z] = axes_;
  const Vec3 arm = point - origin;
  return Vec3{dot(arm, cross(y, z)), dot(arm, cross(z, x)), dot(arm, cross(x, y))} /
         dot(x, cross(y, z));
}

Vec3 Chart::direction_of(const Vec3& point) const {
  return normalized(local(point));
}

void Chart::put_pole_at(const Vec3& direction) {
  axes_ = axes_.place(frame_along(direction));
}

void Chart::move_seam(int axis, double angle) {
  if (axis == 0) {
    axes_ = axes_.place(Frame{}.spun(angle));
  } else {
    tube_seam_ += angle;
  }
}

void Chart::limit(const Bounds& places, const Bounds& face, double tolerance) {
  if (form_ > Form::wall) return;
  const double margin = (places.high.y - places.low.y) / 16 + 10 * tolerance;
  box_.low.y = places.low.y - margin;
  box_.high.y = places.high.y + margin;
  if (slope_ == 0) return;
  const double tip = -radius_ / slope_;
  has_pole_[0] =
      box_.low.y <= tip || face.padded(margin).meets(Bounds::around(point_at({0, tip, 0}), {}));
  if (has_pole_[0]) box_.low.y = tip;
}

double Chart::distance_from_axis(const Vec3& point) const {
  const Vec3 own = local(point);
  return length(axes_.turn({own.x, own.y, 0}));
}

Vec3 Chart::place_of(const Vec3& point, const Vec3& near) const {
  const Vec3 own = local(point);
  if (form_ == Form::plane) return {own.x, own.y, 0};
  if (form_ == Form::curtain) return {nearest_parameter(bezier_, {own.x, own.y, 0}), own.z, 0};
  const double around = nearest_turn(std::atan2(own.y, own.x), near.x);
  if (form_ == Form::wall) return {around, own.z, 0};
  const double along = std::atan2(own.z, std::hypot(own.x, own.y) - radius_) - tube_seam_;
  return {around, form_ == Form::torus ? nearest_turn(along, near.y) : along, 0};
}

std::array<double, 2> Chart::profile_at(double y) const {
  if (form_ == Form::wall) return {radius_ + slope_ * y, y};
  const double size = form_ == Form::ball ? 1 : tube_radius_;
  return {radius_ + size * std::cos(y + tube_seam_), size * std::sin(y + tube_seam_)};
}

Vec3 Chart::point_at(const Vec3& place) const {
  if (form_ == Form::plane) return axes_.to_world(place);
  if (form_ == Form::curtain)
    return axes_.to_world(brep::point_at(bezier_, place.x) + Vec3{0, 0, place.y});
  const auto [radius, height] = profile_at(place.y);
  return axes_.to_world({radius * std::cos(place.x), radius * std::sin(place.x), height});
}

Curve Chart::seam(int axis) const {
  if (axis == 1) {
    const auto [radius, height] = profile_at(0);
    return ellipse_of(axes_.to_world({0, 0, height}), radius * axes_.x, radius * axes_.y);
  }
  if (form_ == Form::wall) return Line{point_at({}), normalized(axes_.turn({slope_, 0, 1}))};
  const double size = form_ == Form::ball ? 1 : tube_radius_;
  return ellipse_of(axes_.to_world({radius_, 0, 0}), size * axes_.x, size * axes_.z);
}

double Chart::parameter_scale() const {
  return is_rational_ && form_ == Form::ball ? ellipsoid_range : 1;
}

RationalSurface Chart::rational_surface() const {
  const bool is_curtain = form_ == Form::curtain;
  Spline around = is_curtain ? bezier_ : whole_circle();
  for (std::size_t i = 0; is_curtain && i < around.poles.size(); ++i) around.poles[i].z = 1;
  const Spline along = form_ == Form::ball ? half_circle()
                                           : straight_line({is_curtain ? 1 : radius_, 0, 1},
                                                           {slope_, 1, 0}, box_.low.y, box_.high.y);
  RationalSurface result{{around.degree, along.degree}, {around.knots, along.knots}};
  for (std::vector<double>& knots : result.knots) {
    for (double& knot : knots) knot *= parameter_scale();
  }
  for (const Vec3& round : around.poles) {
    for (const Vec3& profile : along.poles) {
      result.weights.push_back(round.z * profile.z);
      result.poles.push_back(
          axes_.to_world(Vec3{round.x * profile.x, round.y * profile.x, round.z * profile.y} /
                         result.weights.back()));
    }
  }
  return result;
}

Surface Chart::surface() const {
  if (is_rational_ || form_ == Form::curtain) return rational_surface();
  if (form_ == Form::plane) return Plane{axes_};
  if (form_ == Form::ball) return Sphere{squared(axes_), length(axes_.x)};
  if (form_ == Form::torus) return Torus{axes_, radius_, tube_radius_};
  return RoundWall{squared(axes_), radius_, std::atan(slope_)};
}

Vec3 Chart::parameters_of(const Vec3& place) const {
  if (!is_rational_) return {place.x, place.y * std::hypot(1.0, slope_) + tube_seam_, 0};
  return parameter_scale() * Vec3{std::tan((place.x - half_turn) / 4),
                                  form_ == Form::ball ? std::tan(place.y / 2) : place.y, 0};
}

Vec3 Chart::place_at(const Vec3& parameters) const {
  const auto [u, v, unused] = parameters / parameter_scale();
  if (!is_rational_) return {u, (v - tube_seam_) / std::hypot(1.0, slope_), 0};
  return {half_turn + 4 * std::atan(u), form_ == Form::ball ? 2 * std::atan(v) : v, 0};
}

}  // namespace deckmesh::brep
