#include "formats/readers/dump/single_precision.h"

namespace deckmesh::dump {
namespace {

/// That of the last digit that is not zero, for a number with decimals and no exponent.
double last_place_of(std::string_view text) {
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos || text.find_first_of("eEdD") != std::string_view::npos)
    return 1;
  return std::pow(10.0, -static_cast<double>(text.find_last_not_of('0') - point));
}

double step_at(double value) {
  return std::ldexp(1.0, std::ilogb(value) - 23);
}

}  // namespace

void SinglePrecision::Sign::count(bool shows, double chance) {
  if (chance > 0.5) return;
  constexpr std::array shares{0.05, 0.9};
  for (std::size_t i = 0; i < shares.size(); ++i)
    odds_[i] += std::log(1 - shares[i] + (shows ? shares[i] / chance : 0));
  shown_ += shows ? 1 : 0;
}

bool SinglePrecision::Sign::is_evident(std::size_t fewest) const {
  return shown_ >= fewest && std::ranges::max(odds_) > std::log(1e4);
}

void SinglePrecision::count(double value, std::string_view text) {
  constexpr std::size_t enough = 20'000;
  // People type eighths too.
  if (seen_.size() == enough || 8 * value == std::rint(8 * value) ||
      !seen_.insert(std::abs(value)).second)
    return;
  // Doubles are rounded too, when the unit is changed.
  const double place = std::max(last_place_of(text), 1e-14 * std::abs(value));
  for (std::size_t i = 0; i < is_single_.size(); ++i) {
    const double unit = i == 0 ? 1 : 1000;
    const double miss = std::abs(unit * static_cast<float>(value / unit) - value);
    is_single_[i].count(miss <= 0.501 * place, place / (unit * step_at(value / unit)));
  }
  const double step = step_at(value);
  const double miss = std::abs(value - std::rint(value));
  if (place <= step) is_nearly_whole_.count(miss <= 2 * step && miss >= step / 16, 4 * step);
}

bool SinglePrecision::is_evident() const {
  return is_single_[0].is_evident(3) || is_single_[1].is_evident(3) ||
         is_nearly_whole_.is_evident(20);
}

Vec3 SinglePrecision::slack(const Bounds& box) {
  // A position has been rounded a few times, in frames that were turned against each other.
  const double most = box.empty() ? 0 : 1.5e-7 * (length(box.centre()) + box.diagonal() / 2);
  return {most, most, most};
}

}  // namespace deckmesh::dump
