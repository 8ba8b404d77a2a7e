#include "kernel/analytic/palette.h"

#include <algorithm>
#include <tuple>

namespace deckmesh {

float Palette::show(Index region) {
  if (region != no_index && !has_shown(region))
    has_shown_[region].store(true, std::memory_order_relaxed);
  return value_of(region);
}

float Palette::blend(std::span<const Share> shares) {
  if (shares.size() == 1) return show(shares[0].first);
  if (blend_ == Blend::mean) {
    double sum = 0;
    double whole = 0;
    for (const auto& [region, weight] : shares) {
      sum += weight * show(region);
      whole += weight;
    }
    return static_cast<float>(sum / whole);
  }
  // Regions of one value count together, and a tie goes to the greater value.
  std::tuple<double, float, Index> best{0, 0, no_index};
  for (const auto& [region, weight] : shares) {
    double together = 0;
    for (const Share& other : shares)
      together += value_of(other.first) == value_of(region) ? other.second : 0;
    best = std::max(best, {together, value_of(region), region});
  }
  return show(std::get<Index>(best));
}

}  // namespace deckmesh
