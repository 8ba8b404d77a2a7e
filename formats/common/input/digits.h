#pragma once

#include <string_view>

#include "kernel/vec3.h"

// How much the rounding of a file's numbers leaves in doubt. That depends on how the whole file was
// printed, so each entity first notes only how its errors scale.
namespace deckmesh {

struct Doubt {
  /// The leading powers of ten of the lengths that bear on each axis, summed.
  Vec3 decades{};
  /// How far a point moves if directions and angles are off by one in their first digit.
  double leverage = 0;
  /// An error that is plain to see, such as that of a direction whose length is not 1.
  double evident = 0;

  void add_point(const Vec3& point);
  void add_length(double value, const Vec3& direction = {1, 1, 1});
  void add_angle(double angle, double arm);
  /// A direction as it was printed.
  void add_direction(const Vec3& direction, double arm);
  /// The doubt of something that is given in a frame, as seen from outside.
  Doubt turned(const Frame& frame) const;
};

class Digits {
 public:
  /// A turn is a part of a direction, or an angle.
  enum class Role { position, size, turn };

  void count(std::string_view number, Role role);
  /// The most digits that any length has had.
  int most() const { return length_digits_; }
  /// How far off along each axis something may be, by the numbers counted so far.
  Vec3 slack(const Doubt& doubt) const;

 private:
  int length_digits_ = 0;
  int turn_digits_ = 0;
  // Of positions.
  int most_decimals_ = 0;
  std::size_t with_most_decimals_ = 0;
  std::size_t with_decimals_ = 0;
};

}  // namespace deckmesh
