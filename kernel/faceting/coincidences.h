#pragma once

#include <map>
#include <vector>

#include "kernel/vec3.h"

namespace deckmesh {

/// Remembers numbers, so that one that differs from an earlier one only by noise becomes it.
class KnownValues {
 public:
  /// The nearest known value within noise of `size`. Failing that, `value` becomes known, as the
  /// short decimal that it was meant to be if there is one.
  double settle(double value, double size);

 private:
  /// All in rising order. A std::set of a million would spend its time waiting for memory.
  std::vector<std::vector<double>> blocks_{{0.0}};
  /// Of each block but the first.
  std::vector<double> lowest_;
};

/// The same for directions, which are taken without their sign.
class KnownDirections {
 public:
  KnownDirections();

  /// A direction within `tolerance` radians of `unit` or its opposite, scaled so that its largest
  /// coordinate is 1. That keeps (1, 1, 1) exact, which a unit vector would not.
  Vec3 settle(const Vec3& unit, double tolerance);

 private:
  /// By their projection on an arbitrary line.
  std::multimap<double, Vec3> directions_;
};

}  // namespace deckmesh
