#pragma once

#include <functional>
#include <span>

#include "kernel/brep/brep.h"

namespace deckmesh::brep {

Vec3 point_at(const Spline& spline, double parameter);

struct Sample {
  double parameter = 0;
  Vec3 point;
};

inline constexpr std::size_t spline_degree = 5;

/// The true point at a parameter, and how far `guess` is from it.
using Correction = std::function<std::pair<Vec3, double>(double parameter, const Vec3& guess)>;

/// A spline through the samples, which must be more than its degree and in rising order. It takes
/// more of them until it is within the tolerance. Throws TopologyError if that does not end.
Spline fit_spline(std::vector<Sample> samples, const Correction& correct, double tolerance);

}  // namespace deckmesh::brep
