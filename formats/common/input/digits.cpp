#include "formats/common/input/digits.h"

#include <array>
#include <charconv>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

constexpr int largest_power = 40;
constexpr auto powers = [] {
  std::array<double, 2 * largest_power + 1> table{};
  double power = 1;
  for (int i = 0; i <= largest_power; ++i, power *= 10) {
    table[largest_power + i] = power;
    table[largest_power - i] = 1 / power;
  }
  return table;
}();

double power_of_ten(int exponent) {
  return powers[largest_power + std::clamp(exponent, -largest_power, largest_power)];
}

double decade(double value) {
  const auto* above = std::ranges::upper_bound(powers, std::abs(value));
  return above == powers.begin() ? 0 : *(above - 1);
}

}  // namespace

void Doubt::add_point(const Vec3& point) {
  decades = decades + Vec3{decade(point.x), decade(point.y), decade(point.z)};
}

void Doubt::add_length(double value, const Vec3& direction) {
  decades = decades + decade(value) * absolute(direction);
}

void Doubt::add_angle(double angle, double arm) {
  leverage += decade(angle) * arm;
}

void Doubt::add_direction(const Vec3& direction, double arm) {
  // Zeros are printed exactly, so an axis is beyond doubt.
  if (length(direction) == magnitude(direction)) return;
  leverage += 0.2 * arm;
  const double excess = std::abs(length(direction) - 1);
  if (excess > 2e-6 && excess < 1e-3) evident += 2 * excess * arm;
}

Doubt Doubt::turned(const Frame& frame) const {
  return {
      decades.x * absolute(frame.x) + decades.y * absolute(frame.y) + decades.z * absolute(frame.z),
      leverage, evident};
}

void Digits::count(std::string_view number, Role role) {
  int digits = 0;
  int decimals = 0;
  bool is_past_point = false;
  for (std::size_t i = 0; i < number.size(); ++i) {
    const char c = number[i];
    if (c == 'e' || c == 'E') {
      int exponent = 0;
      std::from_chars(&number[i + (number[i + 1] == '+' ? 2 : 1)], number.end(), exponent);
      decimals -= std::clamp(exponent, -400, 400);
      break;
    }
    if (is_digit(c) && (digits > 0 || c != '0')) ++digits;
    if (is_past_point) ++decimals;
    is_past_point = is_past_point || c == '.';
  }
  int& most = role == Role::turn ? turn_digits_ : length_digits_;
  most = std::max(most, digits);
  if (role != Role::position || decimals <= 0) return;
  ++with_decimals_;
  if (decimals > most_decimals_) with_most_decimals_ = 0;
  most_decimals_ = std::max(most_decimals_, decimals);
  if (decimals == most_decimals_) ++with_most_decimals_;
}

Vec3 Digits::slack(const Doubt& doubt) const {
  // Programs print at least six digits. If no number needs that many, none was rounded: they were
  // typed.
  const int fewest = std::max(length_digits_, turn_digits_) >= 6 ? 6 : 9;
  const auto share = [&](int digits) { return 5 * power_of_ten(-std::clamp(digits, fewest, 13)); };
  const bool has_fixed_decimals =
      most_decimals_ >= 2 && with_most_decimals_ >= 10 && 4 * with_most_decimals_ >= with_decimals_;
  const double step = has_fixed_decimals ? power_of_ten(-most_decimals_) : 0;
  const double turn = has_fixed_decimals && turn_digits_ <= most_decimals_ + 1
                          ? std::max(step, share(turn_digits_))
                          : share(turn_digits_);
  const double everywhere = step + turn * doubt.leverage + doubt.evident;
  return share(length_digits_) * doubt.decades + Vec3{everywhere, everywhere, everywhere};
}

}  // namespace deckmesh
