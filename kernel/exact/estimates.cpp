#include "kernel/exact/estimates.h"

#include "kernel/exact/double_double.h"
#include "kernel/exact/formulas.h"

namespace deckmesh::exact {
namespace {

using Estimate = Triple<DoubleDouble>;

/// Exactly.
Estimate difference(const Vec3& to, const Vec3& from) {
  return {{{to.x, -from.x, 0}, {to.y, -from.y, 0}, {to.z, -from.z, 0}}};
}

bool is_fit_to_divide_by(const DoubleDouble& divisor) {
  return std::abs(divisor.high) > 8 * divisor.error;
}

/// `coordinate_at(axis)` is asked only for those that are not known.
template <class CoordinateAt>
std::optional<Vec3> rounded_if_inexact(const Vec3& known, const CoordinateAt& coordinate_at) {
  Vec3 result = known;
  bool is_inexact = false;
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isnan(known[axis])) continue;
    const DoubleDouble coordinate = coordinate_at(axis);
    if (!coordinate.rounds_surely()) return std::nullopt;
    result[axis] = coordinate.high;
    is_inexact = is_inexact || coordinate.is_between_doubles();
  }
  return is_inexact ? std::optional(result) : std::nullopt;
}

/// As `crossing_of`, but with one division it is half the work.
[[gnu::flatten]] std::optional<Vec3> rounded_crossing(const Vec3& from, const Estimate& step,
                                                      const Plane& plane, const Vec3& known) {
  const bool is_equation = plane.kind == Plane::Kind::equation;
  const Estimate normal =
      is_equation ? lift<DoubleDouble>(*plane.a)
                  : outer(difference(*plane.b, *plane.a),
                          difference(*plane.c, plane.kind == Plane::Kind::through_points ? *plane.a
                                                                                         : Vec3{}));
  const DoubleDouble rise = inner(normal, step);
  if (!is_fit_to_divide_by(rise)) return std::nullopt;
  const DoubleDouble depth = inner(normal, difference(is_equation ? Vec3{} : *plane.a, from));
  const DoubleDouble share = (is_equation ? depth + DoubleDouble(plane.b->x) : depth) / rise;
  return rounded_if_inexact(
      known, [&](int axis) { return DoubleDouble(from[axis]) + share * step[axis]; });
}

}  // namespace

std::optional<Vec3> nearest_doubles_if_inexact(const Construction::Recipe& recipe,
                                               const Vec3& known) {
  if (const auto* piercing = std::get_if<Piercing>(&recipe))
    return rounded_crossing(piercing->from, difference(piercing->to, piercing->from),
                            piercing->plane, known);
  const auto& meeting = std::get<Meeting>(recipe);
  const Plane& wall = meeting.planes[0];
  if (const Vec3* corner = common_corner(wall, meeting.planes[1])) {
    const Vec3 start = wall.kind == Plane::Kind::through_points ? *corner : Vec3{};
    return rounded_crossing(*corner, difference(*wall.c, start), meeting.planes[2], known);
  }
  const Quotient<DoubleDouble> point = solve<DoubleDouble>(meeting);
  if (!is_fit_to_divide_by(point.weight)) return std::nullopt;
  return rounded_if_inexact(known, [&](int axis) { return point.scaled[axis] / point.weight; });
}

int sure_orientation(const Vec3& p, const Vec3& q, const Vec3& r, const Vec3& s) {
  const auto arm = [&](const Vec3& to) { return difference(to, p); };
  return inner(outer(arm(q), arm(r)), arm(s)).sure_sign();
}

}  // namespace deckmesh::exact
