#pragma once

#include <optional>
#include <span>
#include <variant>

#include "kernel/shapes.h"

namespace deckmesh {

/// A smooth surface with no rim, such as the endless wall of a cylinder.
class TrueSurface {
 public:
  /// In the frame, length((x - lean z) scales.x, y scales.y, z scales.z) = size + slope z. With no
  /// third scale it is a cylinder or a cone.
  struct Quadric {
    Frame frame;
    Vec3 scales;
    double size = 1;
    double slope = 0;
    double lean = 0;
  };
  /// Around the frame's z.
  struct Torus {
    Frame frame;
    double bend_radius = 0;
    double radius = 0;
  };
  /// A cubic Bézier curve in the frame's xy plane, drawn out along z.
  struct Curtain {
    Frame frame;
    std::array<Vec3, 4> controls;
  };
  using Kind = std::variant<HalfSpace, Quadric, Torus, Curtain>;

  /// How a point lies to the surface. Close to it, `height` is the distance along `normal`, which
  /// has length 1 and points out of a quadric or a torus.
  struct Level {
    double height = 0;
    Vec3 normal;
  };

  /// A level, and how its normal changes with a step along each world axis.
  struct Curving : Level {
    std::array<Vec3, 3> turns{};

    Vec3 turn_along(const Vec3& step) const {
      return step.x * turns[0] + step.y * turns[1] + step.z * turns[2];
    }
  };

  explicit TrueSurface(const Kind& kind) : kind_(kind) {}

  const Kind& kind() const { return kind_; }
  Level level_at(const Vec3& point) const;
  /// No point of a ball has a height that is smaller in size. It is quick, and may be negative.
  double least_height(const Vec3& centre, double radius) const;
  Curving curving_at(const Vec3& point) const;
  /// How the normal changes with a step from the point along `direction`.
  Vec3 turn_at(const Vec3& point, const Vec3& direction) const {
    return curving_at(point).turn_along(direction);
  }
  /// A point on it, near one that is near it. It varies smoothly with that.
  Vec3 foot_of(const Vec3& point) const;
  /// That of the coordinates from which heights at the point are worked out, which sets their
  /// error.
  double size_at(const Vec3& point) const;

 private:
  Kind kind_;
};

/// Where up to three surfaces meet, near `start`. Absent if they do not cross there.
std::optional<Vec3> meeting_near(std::span<const TrueSurface* const> surfaces, const Vec3& start);

/// Up to three directions, made square to each other in the order in which they are added.
class Basis {
 public:
  /// Adds a direction of length 1, unless it is within `least_sine` of the span of the others.
  bool add(const Vec3& direction, double least_sine);

  std::size_t size() const { return size_; }
  /// The shortest step that goes `lengths[i]` along each direction as it was given.
  Vec3 step_for(const std::array<double, 3>& lengths) const;
  /// The multiples of the given directions whose sum is nearest to `target`.
  std::array<double, 3> shares_of(Vec3 target) const;

 private:
  std::array<Vec3, 3> given_;
  std::array<Vec3, 3> square_;
  std::size_t size_ = 0;
};

inline bool Basis::add(const Vec3& direction, double least_sine) {
  if (size_ == 3) return false;
  Vec3 rest = direction;
  // Of nearly equal directions, one pass leaves mostly rounding.
  for (int pass = 0; pass == 0 || (pass == 1 && dot(rest, rest) < 1e-4); ++pass) {
    for (std::size_t i = 0; i < size_; ++i) rest = rest - dot(rest, square_[i]) * square_[i];
  }
  const double sine = length(rest);
  if (!(sine > least_sine)) return false;
  given_[size_] = direction;
  square_[size_++] = (1 / sine) * rest;
  return true;
}

inline Vec3 Basis::step_for(const std::array<double, 3>& lengths) const {
  Vec3 step;
  for (std::size_t i = 0; i < size_; ++i)
    step = step + (lengths[i] - dot(step, given_[i])) / dot(square_[i], given_[i]) * square_[i];
  return step;
}

inline std::array<double, 3> Basis::shares_of(Vec3 target) const {
  std::array<double, 3> shares{};
  for (std::size_t i = size_; i-- > 0;) {
    shares[i] = dot(target, square_[i]) / dot(square_[i], given_[i]);
    target = target - shares[i] * given_[i];
  }
  return shares;
}

}  // namespace deckmesh
