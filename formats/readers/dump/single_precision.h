#pragma once

#include <array>
#include <string_view>
#include <unordered_set>

#include "kernel/bounds.h"

namespace deckmesh::dump {

/// Tells a model that has been through single precision, however many digits it is printed with.
class SinglePrecision {
 public:
  /// A coordinate, and the text that it was read from.
  void count(double value, std::string_view text);
  /// Whether the coordinates so far show it beyond chance.
  bool is_evident() const;

  /// How far that may have moved a shape in this box, along each axis.
  static Vec3 slack(const Bounds& box);

 private:
  /// Weighs a sign that any coordinate may show by chance.
  class Sign {
   public:
    void count(bool shows, double chance);
    bool is_evident(std::size_t fewest) const;

   private:
    /// The logarithm of the odds that a few of the coordinates show it for cause, or that most do.
    std::array<double, 2> odds_{};
    std::size_t shown_ = 0;
  };

  /// A value that is repeated is no further sign.
  std::unordered_set<double> seen_;
  /// That it is a number of single precision, in the file's unit or in one 1000 times as long.
  std::array<Sign, 2> is_single_;
  /// That it misses a whole number by about a step of single precision.
  Sign is_nearly_whole_;
};

}  // namespace deckmesh::dump
