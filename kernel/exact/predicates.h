#pragma once

#include "kernel/exact/geometry.h"

// Each predicate gives the exact sign: -1, 0 or 1. It tries doubles with a bound on their error
// first. The bounds are generous, since a wider one costs only a rare exact evaluation.
namespace deckmesh::exact {

namespace slow {
int side(const Plane& plane, const Point& p);
int compare(const Point& p, const Point& q, int axis);
int orientation(const Point& p, const Point& q, const Point& r, int axis);
int orientation(const Point& p, const Point& q, const Point& r, const Point& s);
}  // namespace slow

/// Covers the rounding of a dozen operations, as a share of the terms' summed sizes.
inline constexpr double rounding_error = 0x1p-49;
/// Covers underflow.
inline constexpr double smallest_error = 1e-290;

/// Bounds the size of the terms of `cross(a, b)`, given the sizes of `a` and `b`.
inline Vec3 cross_terms(const Vec3& a, const Vec3& b) {
  return {a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x};
}

/// Tells which side of one plane points are on: 1 in front.
class SideTest {
 public:
  [[gnu::always_inline]] explicit SideTest(const Plane& plane) : plane_(plane) {
    if (plane.kind == Plane::Kind::equation) {
      normal_ = *plane.a;
      terms_ = absolute(normal_);
      offset_ = plane.b->x;
    } else {
      origin_ = *plane.a;
      const Vec3 u = *plane.b - origin_;
      const Vec3 v = plane.kind == Plane::Kind::through_points ? *plane.c - origin_ : *plane.c;
      normal_ = cross(u, v);
      terms_ = cross_terms(absolute(u), absolute(v));
    }
    if (plane.flipped) {
      normal_ = -normal_;
      offset_ = -offset_;
    }
  }

  int operator()(const Point& p) const {
    const int side = sure_side(p);
    return side != 0 ? side : slow::side(plane_, p);
  }

  /// Zero if floating point leaves it in doubt.
  int sure_side(const Point& p) const {
    const Vec3 arm = p.at - origin_;
    const double value = dot(normal_, arm) - offset_;
    const double error = rounding_error * dot(terms_, absolute(arm)) +
                         2 * p.slack * (terms_.x + terms_.y + terms_.z) + smallest_error;
    return static_cast<int>(value > error) - static_cast<int>(value < -error);
  }

  /// In floating point, and of any length.
  const Vec3& normal() const { return normal_; }
  /// No less than the length of the normal, nor than the terms that it was worked out from.
  double weight() const { return terms_.x + terms_.y + terms_.z; }
  /// How far a point is in front, times the length of the normal, in floating point.
  double height(const Vec3& p) const { return dot(normal_, p - origin_) - offset_; }

 private:
  const Plane& plane_;
  Vec3 origin_;
  Vec3 normal_;
  Vec3 terms_;
  double offset_ = 0;
};

/// The sign of p[axis] - q[axis].
inline int compare(const Point& p, const Point& q, int axis) {
  const double value = p.at[axis] - q.at[axis];
  const double error = 2 * (p.slack + q.slack);
  if (value > error) return 1;
  if (value < -error) return -1;
  return error == 0 ? 0 : slow::compare(p, q, axis);
}

/// Neither point may be a centroid.
bool same_point(const Point& p, const Point& q);

/// 1 if p, q, r turn anticlockwise when seen from the positive end of `axis`.
inline int orientation(const Point& p, const Point& q, const Point& r, int axis) {
  const int i = (axis + 1) % 3;
  const int j = (axis + 2) % 3;
  const double ui = q.at[i] - p.at[i];
  const double uj = q.at[j] - p.at[j];
  const double vi = r.at[i] - p.at[i];
  const double vj = r.at[j] - p.at[j];
  const double value = ui * vj - uj * vi;
  const double slack = p.slack + q.slack + r.slack;
  const double error =
      rounding_error * (std::abs(ui * vj) + std::abs(uj * vi)) +
      2 * slack * (std::abs(ui) + std::abs(uj) + std::abs(vi) + std::abs(vj) + 2 * slack) +
      smallest_error;
  if (value > error) return 1;
  return value < -error ? -1 : slow::orientation(p, q, r, axis);
}

/// 1 if s is in front of the triangle p, q, r.
inline int orientation(const Point& p, const Point& q, const Point& r, const Point& s) {
  const Vec3 u = q.at - p.at;
  const Vec3 v = r.at - p.at;
  const Vec3 w = s.at - p.at;
  const double value = dot(cross(u, v), w);
  const double slack = p.slack + q.slack + r.slack + s.slack;
  const double a = magnitude(u) + slack;
  const double b = magnitude(v) + slack;
  const double c = magnitude(w) + slack;
  const double error = rounding_error * dot(cross_terms(absolute(u), absolute(v)), absolute(w)) +
                       8 * slack * (a * b + b * c + c * a) + smallest_error;
  if (value > error) return 1;
  return value < -error ? -1 : slow::orientation(p, q, r, s);
}

/// A world axis from which a plane is seen nearly face on.
struct View {
  int axis = 0;
  /// 1 if the plane's front is toward the positive end of the axis, or else -1.
  int facing = 1;
};
View view_of(const Plane& plane);

}  // namespace deckmesh::exact
