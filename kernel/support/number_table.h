#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace deckmesh {

inline std::size_t hash_of(const std::array<double, 3>& values) {
  std::uint64_t mixed = 0;
  for (const double value : values) {
    // Adding zero makes -0 and 0 alike.
    mixed ^= std::bit_cast<std::uint64_t>(value + 0.0);
    mixed = (mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15U;
  }
  return mixed ^ (mixed >> 32);
}

/// An open-addressed hash set that holds only the numbers of things that are kept elsewhere.
class NumberTable {
 public:
  /// `capacity` is the most numbers that will be added.
  explicit NumberTable(std::size_t capacity) : slots_(std::bit_ceil(2 * capacity + 1), vacant) {}

  /// A known number for which `is_same` holds. If there is none, `number` is added and returned.
  template <class IsSame>
  std::uint32_t find_or_add(std::size_t hash, std::uint32_t number, const IsSame& is_same) {
    for (std::size_t slot = hash;; ++slot) {
      std::uint32_t& known = slots_[slot & (slots_.size() - 1)];
      if (known == vacant) return known = number;
      if (is_same(known)) return known;
    }
  }

 private:
  static constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();

  std::vector<std::uint32_t> slots_;
};

}  // namespace deckmesh
