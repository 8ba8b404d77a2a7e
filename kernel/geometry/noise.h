#pragma once

namespace deckmesh {

/// Lengths that differ by less than this share of the coordinates' size were meant to be equal.
inline constexpr double noise = 1e-12;
/// Outside this range of coordinates, the products of exact arithmetic would not fit in doubles.
inline constexpr double smallest_size = 1e-20;
inline constexpr double largest_size = 1e20;

}  // namespace deckmesh
