#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>

namespace deckmesh {

/// A point or a direction. The comparisons are lexicographic, for use in keys.
struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  double& operator[](int axis) { return this->*coordinates[axis]; }
  double operator[](int axis) const { return this->*coordinates[axis]; }
  auto operator<=>(const Vec3&) const = default;

 private:
  /// Looking an axis up takes no branch, which would often be mispredicted.
  static constexpr std::array<double Vec3::*, 3> coordinates{&Vec3::x, &Vec3::y, &Vec3::z};
};

inline Vec3 operator+(const Vec3& a, const Vec3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vec3 operator-(const Vec3& a, const Vec3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vec3 operator-(const Vec3& a) {
  return {-a.x, -a.y, -a.z};
}
inline Vec3 operator*(double k, const Vec3& a) {
  return {k * a.x, k * a.y, k * a.z};
}
inline Vec3 operator/(const Vec3& a, double k) {
  return {a.x / k, a.y / k, a.z / k};
}

inline double dot(const Vec3& a, const Vec3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double length(const Vec3& a) {
  return std::sqrt(dot(a, a));
}
inline Vec3 absolute(const Vec3& a) {
  return {std::abs(a.x), std::abs(a.y), std::abs(a.z)};
}

/// The largest coordinate by size, which sets the rounding error of a point.
inline double magnitude(const Vec3& a) {
  return std::max({std::abs(a.x), std::abs(a.y), std::abs(a.z)});
}

/// `a`, which must not be zero, with length 1.
inline Vec3 normalized(const Vec3& a) {
  const Vec3 scaled = a / magnitude(a);  // Squares of very small or large numbers would be lost.
  return scaled / length(scaled);
}

inline Vec3 unit_vector(int axis) {
  Vec3 result;
  result[axis] = 1;
  return result;
}

/// The axis along which `a` is longest; the first of equals.
inline int dominant_axis(const Vec3& a) {
  const Vec3 size = absolute(a);
  // It takes no branch, which would often be mispredicted.
  const int is_x = static_cast<int>(size.x >= size.y) & static_cast<int>(size.x >= size.z);
  return (1 - is_x) * (2 - static_cast<int>(size.y >= size.z));
}

/// The normal at a triangle's corner between the edges u and v, as long as their angle in radians.
inline Vec3 corner_normal(const Vec3& u, const Vec3& v) {
  const Vec3 normal = cross(u, v);
  return normal == Vec3{} ? normal : std::atan2(length(normal), dot(u, v)) * normalized(normal);
}

inline Vec3 nearest_on_segment(const Vec3& point, const Vec3& a, const Vec3& b) {
  const double along = dot(point - a, b - a);
  if (along <= 0) return a;
  return along >= dot(b - a, b - a) ? b : a + along / dot(b - a, b - a) * (b - a);
}

/// A right-handed system of unit axes.
struct Frame {
  Vec3 origin;
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 z{0, 0, 1};

  const Vec3& axis(int index) const { return index == 0 ? x : (index == 1 ? y : z); }
  Vec3 turn(const Vec3& direction) const {
    return direction.x * x + direction.y * y + direction.z * z;
  }
  Vec3 to_world(const Vec3& p) const { return origin + turn(p); }
  /// A frame that is given in this one, as seen from outside.
  Frame place(const Frame& inner) const {
    return {to_world(inner.origin), turn(inner.x), turn(inner.y), turn(inner.z)};
  }
  Frame inverse() const {
    return {to_local({}), {x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}};
  }
  /// Turned about its z by an angle in radians.
  Frame spun(double angle) const {
    if (angle == 0) return *this;
    const Vec3 first = std::cos(angle) * x + std::sin(angle) * y;
    return {origin, first, cross(z, first), z};
  }
  Vec3 to_local(const Vec3& p) const {
    const Vec3 offset = p - origin;
    return {dot(offset, x), dot(offset, y), dot(offset, z)};
  }
};

/// A frame whose z points along `direction`. Along a world axis, x and y are world axes too.
inline Frame frame_along(const Vec3& direction, const Vec3& origin = {}) {
  const Vec3 z = normalized(direction);
  const Vec3 guide = unit_vector((dominant_axis(z) + 1) % 3);
  const Vec3 x = normalized(guide - dot(guide, z) * z);
  return {origin, x, cross(z, x), z};
}

}  // namespace deckmesh
