#include "kernel/faceting/coincidences.h"

#include <limits>

#include "kernel/geometry/noise.h"

namespace deckmesh {
namespace {

/// 0.3 for 0.30000000000000004. Other values stay as they are.
double tidy(double value, double size) {
  const double digits = -std::floor(std::log10(noise * size));
  // Only these powers of ten are exact.
  if (digits < 0 || digits > 22) return value;
  const double scale = std::pow(10.0, digits);
  const double decimal = std::round(value * scale) / scale;
  return std::abs(decimal - value) <= size * 0x1p-50 ? decimal : value;
}

double projection(const Vec3& unit) {
  return std::abs(dot(unit, {0.3187, 0.5519, 0.7706}));
}

}  // namespace

double KnownValues::settle(double value, double size) {
  constexpr std::ptrdiff_t longest_block = 128;
  const std::ptrdiff_t number = std::ranges::upper_bound(lowest_, value) - lowest_.begin();
  std::vector<double>& block = blocks_[number];
  const auto place = std::ranges::lower_bound(block, value);
  constexpr double endless = std::numeric_limits<double>::infinity();
  const double below = place == block.begin() ? -endless : place[-1];
  const double above =
      place != block.end() ? *place : (number < std::ssize(lowest_) ? lowest_[number] : endless);
  const double nearest = value - below < above - value ? below : above;
  if (std::abs(nearest - value) <= noise * size) return nearest;

  const double result = *block.insert(place, tidy(value, size));
  if (std::ssize(block) == longest_block) {
    std::vector<double> upper(block.begin() + longest_block / 2, block.end());
    block.resize(longest_block / 2);
    lowest_.insert(lowest_.begin() + number, upper.front());
    blocks_.insert(blocks_.begin() + number + 1, std::move(upper));
  }
  return result;
}

KnownDirections::KnownDirections() {
  for (int axis = 0; axis < 3; ++axis) {
    directions_.emplace(projection(unit_vector(axis)), unit_vector(axis));
  }
}

Vec3 KnownDirections::settle(const Vec3& unit, double tolerance) {
  const auto turn = [&](const auto& known) {
    return length(cross(unit, normalized(known.second)));
  };
  const auto last = directions_.upper_bound(projection(unit) + 2 * tolerance);
  const auto nearest = std::min_element(directions_.lower_bound(projection(unit) - 2 * tolerance),
                                        last, [&](auto& a, auto& b) { return turn(a) < turn(b); });
  if (nearest != last && turn(*nearest) <= tolerance) return nearest->second;

  Vec3 direction = unit / magnitude(unit);
  for (int axis = 0; axis < 3; ++axis) {
    direction[axis] = std::abs(direction[axis]) <= tolerance / 2 ? 0 : tidy(direction[axis], 1);
  }
  if (direction[dominant_axis(direction)] < 0) direction = Vec3{} - direction;
  directions_.emplace(projection(normalized(direction)), direction);
  return direction;
}

}  // namespace deckmesh
