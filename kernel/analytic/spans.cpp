#include "kernel/analytic/spans.h"

#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

/// The factors of 1, t, t² and t³ in a Bézier curve.
std::array<Vec3, 4> powers_of(const Span& span) {
  const auto& [first, second] = span.stroke.controls;
  const Vec3 linear = 3 * (first - span.start);
  const Vec3 square = 3 * (second - first) - linear;
  return {span.start, linear, square, span.stroke.end - span.start - linear - square};
}

}  // namespace

double Span::reach(const Vec3& direction) const {
  const auto& [first, second] = stroke.controls;
  double result = std::max(dot(direction, start), dot(direction, stroke.end));
  if (stroke.kind == Kind::arc) {
    const Vec3 arm = start - first;
    const double ahead =
        std::atan2(std::copysign(1, stroke.angle) * cross(arm, direction).z, dot(arm, direction));
    if ((ahead < 0 ? ahead + full_turn : ahead) <= std::abs(stroke.angle))
      result = std::max(result, dot(direction, first) + radius() * length(direction));
  } else if (stroke.kind == Kind::bezier) {
    const auto [p, c, b, a] = powers_of(*this);
    const double square = 3 * dot(direction, a);
    const double linear = 2 * dot(direction, b);
    const double constant = dot(direction, c);
    const double q =
        -(linear + std::copysign(std::sqrt(linear * linear - 4 * square * constant), linear)) / 2;
    for (const double t : {q / square, constant / q}) {
      if (t > 0 && t < 1) result = std::max(result, dot(direction, p + t * (c + t * (b + t * a))));
    }
  }
  return result;
}

Vec3 Span::moments() const {
  const auto of_fan = [](const Vec3& point, const Vec3& step) {
    return cross(point, step).z * Vec3{point.x / 3, point.y / 3, 0.5};
  };
  Vec3 sum;
  if (stroke.kind == Kind::bezier) {
    const std::array<Vec3, 4> at = powers_of(*this);
    for (int i = 0; i < 4; ++i) {
      for (int j = 1; j < 4; ++j) {
        const double twice_area = j * cross(at[i], at[j]).z;
        sum.z += twice_area / (2 * (i + j));
        for (int k = 0; k < 4; ++k)
          sum = sum + twice_area / (3 * (i + j + k)) * Vec3{at[k].x, at[k].y, 0};
      }
    }
    return sum;
  }
  sum = of_fan(0.5 * (start + stroke.end), stroke.end - start);
  if (stroke.kind == Kind::line || radius() == 0) return sum;
  // The segment between the chord and the arc.
  const Vec3& centre = stroke.controls[0];
  const double area = radius() * radius() * (stroke.angle - std::sin(stroke.angle)) / 2;
  const Vec3 outward = arc_end(start, centre, stroke.angle / 2) - centre;
  const Vec3 moment = area * centre + 2 * radius() * radius() *
                                          std::pow(std::sin(stroke.angle / 2), 3) / 3 * outward;
  return sum + Vec3{moment.x, moment.y, area};
}

}  // namespace deckmesh
