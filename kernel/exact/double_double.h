#pragma once

#include "kernel/exact/predicates.h"

namespace deckmesh::exact {

/// A number held as the sum of two doubles, with a bound on how far it is from the truth. It is
/// many times as fast as exact arithmetic, and leaves it little but true ties. Overflow gives NaN,
/// which decides nothing.
struct DoubleDouble {
  double high = 0;
  /// At most half a step of `high`.
  double low = 0;
  double error = 0;

  DoubleDouble() = default;
  explicit DoubleDouble(double value) : high(value) {}
  DoubleDouble(double large, double small, double bound) : high(large + small), error(bound) {
    low = rounding_of_sum(large, small);
  }

  /// Zero if it is in doubt.
  int sure_sign() const { return high > 2 * error ? 1 : (high < -2 * error ? -1 : 0); }
  /// Whether the truth surely differs from `high`.
  bool is_between_doubles() const { return std::abs(low) > 2 * error; }
  /// Whether no double is as near to the truth as `high`.
  bool rounds_surely() const {
    const double doubt = std::abs(low) + 2 * error + std::abs(low) * 0x1p-40;
    return high + doubt == high && high - doubt == high;
  }

  friend DoubleDouble operator+(const DoubleDouble& a, const DoubleDouble& b) {
    return {a.high + b.high, rounding_of_sum(a.high, b.high) + (a.low + b.low),
            a.error + b.error + step * (std::abs(a.high) + std::abs(b.high))};
  }
  DoubleDouble operator-() const {
    DoubleDouble result = *this;
    result.high = -high;
    result.low = -low;
    return result;
  }
  friend DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) { return a + -b; }
  friend DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
    const double product = a.high * b.high;
    return {product, rounding_of_product(a.high, b.high) + (a.high * b.low + a.low * b.high),
            (std::abs(a.high) + a.error) * b.error + std::abs(b.high) * a.error +
                step * std::abs(product) + smallest_error};
  }
  /// The error of `b` must be under a quarter of it.
  friend DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
    const double guess = a.high / b.high;
    const DoubleDouble rest = a - DoubleDouble(guess) * b;
    const double correction = rest.high / b.high;
    return {guess, correction,
            2 * (rest.error + std::abs(correction) * b.error) / std::abs(b.high) +
                std::abs(correction) * 0x1p-50 + smallest_error};
  }

 private:
  /// Covers what one operation loses. The rounding of the bounds themselves is covered by doubling
  /// them at the end.
  static constexpr double step = 0x1p-101;

  /// By Knuth's two-sum.
  static double rounding_of_sum(double a, double b) {
    const double sum = a + b;
    const double of_b = sum - a;
    return (a - (sum - of_b)) + (b - of_b);
  }
  /// By Dekker's splitting, unless the processor turns out to have a fused multiply-add. Both are
  /// exact. `std::fma` would be a call into the library.
  static double rounding_of_product(double a, double b) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("fma")) {
      double result = a * b;
      asm volatile("vfmsub231sd %2, %1, %0" : "+x"(result) : "x"(a), "x"(b));
      return result;
    }
#endif
    const auto upper_half = [](double value) {
      const double scaled = (0x1p27 + 1) * value;
      return scaled - (scaled - value);
    };
    const double a_upper = upper_half(a);
    const double b_upper = upper_half(b);
    return ((a_upper * b_upper - a * b) + a_upper * (b - b_upper) + (a - a_upper) * b_upper) +
           (a - a_upper) * (b - b_upper);
  }
};

}  // namespace deckmesh::exact
