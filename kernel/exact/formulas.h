#pragma once

#include "kernel/exact/geometry.h"

// The polynomials behind constructed points, for any kind of number.
namespace deckmesh::exact {

template <class Number>
using Triple = std::array<Number, 3>;

template <class Number>
Triple<Number> lift(const Vec3& v) {
  return {Number(v.x), Number(v.y), Number(v.z)};
}
template <class Number>
Triple<Number> operator+(const Triple<Number>& a, const Triple<Number>& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
template <class Number>
Triple<Number> operator-(const Triple<Number>& a, const Triple<Number>& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
template <class Number>
Triple<Number> times(const Number& k, const Triple<Number>& a) {
  return {k * a[0], k * a[1], k * a[2]};
}
template <class Number>
Number inner(const Triple<Number>& a, const Triple<Number>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
template <class Number>
Triple<Number> outer(const Triple<Number>& a, const Triple<Number>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// inner(normal, p) = offset. It ignores `Plane::flipped`.
template <class Number>
struct Equation {
  Triple<Number> normal;
  Number offset;
};

template <class Number>
Equation<Number> equation_of(const Plane& plane) {
  const auto first = lift<Number>(*plane.a);
  if (plane.kind == Plane::Kind::equation) return {first, Number(plane.b->x)};
  const auto third = lift<Number>(*plane.c);
  auto normal = outer(lift<Number>(*plane.b) - first,
                      plane.kind == Plane::Kind::through_points ? third - first : third);
  Number offset = inner(normal, first);
  return {std::move(normal), std::move(offset)};
}

/// The point scaled / weight.
template <class Number>
// NOLINTNEXTLINE(bugprone-exception-escape): moving a Number may allocate.
struct Quotient {
  Triple<Number> scaled;
  Number weight;
};

/// Where the line from a point along a step crosses a plane.
template <class Number>
Quotient<Number> crossing_of(const Triple<Number>& from, const Triple<Number>& step,
                             const Plane& cutter) {
  const auto plane = equation_of<Number>(cutter);
  const Number weight = inner(plane.normal, step);
  return {times(weight, from) + times(plane.offset - inner(plane.normal, from), step), weight};
}

/// Two walls of a cylinder or a cone share the line through their common corner, along the axis or
/// to the tip. That corner, or null for any other planes.
inline const Vec3* common_corner(const Plane& p, const Plane& q) {
  if (p.kind == Plane::Kind::equation || p.kind != q.kind || p.c != q.c) return nullptr;
  return p.b == q.a ? p.b : (p.a == q.b ? p.a : nullptr);
}

template <class Number>
Quotient<Number> solve(const Meeting& meeting) {
  const Plane& wall = meeting.planes[0];
  if (const Vec3* corner = common_corner(wall, meeting.planes[1])) {
    const auto from = lift<Number>(*corner);
    const auto third = lift<Number>(*wall.c);
    return crossing_of(from, wall.kind == Plane::Kind::through_points ? third - from : third,
                       meeting.planes[2]);
  }
  const auto p = equation_of<Number>(meeting.planes[0]);
  const auto q = equation_of<Number>(meeting.planes[1]);
  const auto r = equation_of<Number>(meeting.planes[2]);
  const auto line = outer(p.normal, q.normal);
  const auto moment = times(p.offset, q.normal) - times(q.offset, p.normal);
  return {outer(moment, r.normal) + times(r.offset, line), inner(line, r.normal)};
}

template <class Number>
Quotient<Number> solve(const Piercing& piercing) {
  const auto from = lift<Number>(piercing.from);
  return crossing_of(from, lift<Number>(piercing.to) - from, piercing.plane);
}

}  // namespace deckmesh::exact
