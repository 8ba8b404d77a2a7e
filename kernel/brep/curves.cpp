#include "kernel/brep/curves.h"

#include <algorithm>

#include "kernel/brep/splines.h"
#include "kernel/support/overloaded.h"

namespace deckmesh::brep {
namespace {

/// Each is the furthest from those before it.
std::array<Vec3, 5> five_spread(std::span<const Vec3> points) {
  std::array<Vec3, 5> chosen;
  std::vector<double> distances;
  distances.reserve(points.size());
  for (const Vec3& point : points) distances.push_back(length(point - points[0]));
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    chosen[k] = points[std::ranges::max_element(distances) - distances.begin()];
    for (std::size_t i = 0; i < points.size(); ++i)
      distances[i] =
          std::min(k == 0 ? Bounds::infinity : distances[i], length(points[i] - chosen[k]));
  }
  return chosen;
}

Ellipse circle_through(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 u = b - a;
  const Vec3 v = c - a;
  const Vec3 normal = cross(u, v);
  const Vec3 arm = cross(dot(u, u) * v - dot(v, v) * u, normal) / (2 * dot(normal, normal));
  return {frame_along(normal, a + arm), length(arm), length(arm)};
}

/// The factors of x², xy, y², x, y and 1.
using Quadratic = std::array<double, 6>;

/// That which is zero on two lines.
Quadratic product_of(const Vec3& p, const Vec3& q) {
  return {p.x * q.x, p.x * q.y + p.y * q.x, p.y * q.y, p.x * q.z + p.z * q.x, p.y * q.z + p.z * q.y,
          p.z * q.z};
}

/// Each conic through four points is a blend of two pairs of lines, and the fifth tells which.
std::optional<Ellipse> ellipse_through(std::array<Vec3, 5> at, const Frame& plane) {
  for (Vec3& point : at) point = {plane.to_local(point).x, plane.to_local(point).y, 1};
  const auto line = [&](std::size_t i, std::size_t j) { return cross(at[i], at[j]); };
  const Quadratic first = product_of(line(0, 2), line(1, 3));
  const Quadratic second = product_of(line(0, 3), line(1, 2));
  const double first_there = dot(line(0, 2), at[4]) * dot(line(1, 3), at[4]);
  const double second_there = dot(line(0, 3), at[4]) * dot(line(1, 2), at[4]);
  Quadratic blend;
  for (std::size_t i = 0; i < blend.size(); ++i)
    blend[i] = second_there * first[i] - first_there * second[i];
  const auto [a, b, c, d, e, f] = blend;
  const double determinant = 4 * a * c - b * b;
  if (!(determinant > 0)) return std::nullopt;
  const Vec3 centre = Vec3{b * e - 2 * c * d, b * d - 2 * a * e, 0} / determinant;
  const double level = -f - (d * centre.x + e * centre.y) / 2;
  if (!(level / a > 0)) return std::nullopt;
  // Completing the square gives two conjugate radii.
  const double height = std::sqrt(4 * a * level / determinant);
  return ellipse_of(plane.to_world(centre), std::sqrt(level / a) * plane.x,
                    plane.turn({-b / (2 * a) * height, height, 0}));
}

}  // namespace

Vec3 point_at(const Curve& curve, double parameter) {
  return std::visit(
      Overloaded{[&](const Line& line) { return line.origin + parameter * line.direction; },
                 [&](const Ellipse& ellipse) {
                   return ellipse.frame.to_world({ellipse.radius_x * std::cos(parameter),
                                                  ellipse.radius_y * std::sin(parameter), 0});
                 },
                 [&](const Spline& spline) { return point_at(spline, parameter); }},
      curve);
}

double parameter_of(const Curve& conic, const Vec3& point) {
  if (const auto* line = std::get_if<Line>(&conic))
    return dot(point - line->origin, line->direction);
  const auto& [frame, radius_x, radius_y] = std::get<Ellipse>(conic);
  const Vec3 local = frame.to_local(point);
  return std::atan2(local.y / radius_y, local.x / radius_x);
}

bool lies_on(const Curve& conic, std::span<const Vec3> points, double tolerance) {
  return std::ranges::all_of(points, [&](const Vec3& point) {
    return length(point - point_at(conic, parameter_of(conic, point))) <= tolerance;
  });
}

std::optional<Curve> conic_through(std::span<const Vec3> points, double tolerance, double largest) {
  const std::array<Vec3, 5> at = five_spread(points);
  if (at[0] == at[1]) return std::nullopt;
  if (Curve line = Line{at[0], normalized(at[1] - at[0])}; lies_on(line, points, tolerance))
    return line;
  const auto fits = [&](const Ellipse& ellipse) {
    return ellipse.radius_x <= largest && lies_on(ellipse, points, tolerance);
  };
  const Ellipse circle = circle_through(at[0], at[1], at[2]);
  if (fits(circle)) return circle;
  const std::optional<Ellipse> ellipse = ellipse_through(at, frame_along(circle.frame.z, at[2]));
  if (ellipse && fits(*ellipse)) return *ellipse;
  return std::nullopt;
}

Ellipse ellipse_of(const Vec3& centre, const Vec3& first, const Vec3& second) {
  const double phase =
      std::atan2(2 * dot(first, second), dot(first, first) - dot(second, second)) / 2;
  const Vec3 major = std::cos(phase) * first + std::sin(phase) * second;
  const Vec3 minor = std::cos(phase) * second - std::sin(phase) * first;
  const double radius = length(major);
  if (length(minor) > (1 - 1e-13) * radius) {
    const Vec3 z = normalized(cross(first, second));
    return {{centre, normalized(first), cross(z, normalized(first)), z}, radius, radius};
  }
  const Vec3 z = normalized(cross(major, minor));
  return {{centre, major / radius, cross(z, major / radius), z}, radius, length(minor)};
}

std::vector<double> steps_along(const Edge& edge) {
  const auto [first, last] = edge.range;
  const Curve& curve = edge.curve.value();
  std::vector<double> stops{first};
  std::size_t count = 2;
  if (const auto* spline = std::get_if<Spline>(&curve)) {
    for (const double knot : spline->knots) {
      if (knot > stops.back() && knot < last) stops.push_back(knot);
    }
    count = 12;
  } else if (std::holds_alternative<Ellipse>(curve)) {
    count = 8 + 2 * static_cast<std::size_t>(8 * (last - first));
  }
  stops.push_back(last);
  std::vector<double> steps;
  for (std::size_t k = 0; k + 1 < stops.size(); ++k) {
    for (std::size_t i = 0; i < count; ++i)
      steps.push_back(
          std::lerp(stops[k], stops[k + 1], static_cast<double>(i) / static_cast<double>(count)));
  }
  steps.push_back(last);
  return steps;
}

}  // namespace deckmesh::brep
