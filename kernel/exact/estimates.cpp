#include "kernel/exact/estimates.h"

#include "kernel/exact/double_double.h"
#include "kernel/exact/formulas.h"

namespace deckmesh::exact {

std::optional<Vec3> nearest_doubles_if_inexact(const Construction::Recipe& recipe,
                                               const Vec3& known) {
  const auto* meeting = std::get_if<Meeting>(&recipe);
  const auto [scaled, weight] = meeting != nullptr
                                    ? solve<DoubleDouble>(*meeting)
                                    : solve<DoubleDouble>(std::get<Piercing>(recipe));
  if (!(std::abs(weight.high) > 8 * weight.error)) return std::nullopt;
  Vec3 result = known;
  bool is_inexact = false;
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isnan(known[axis])) continue;
    const DoubleDouble coordinate = scaled[axis] / weight;
    if (!coordinate.rounds_surely()) return std::nullopt;
    result[axis] = coordinate.high;
    is_inexact = is_inexact || coordinate.is_between_doubles();
  }
  return is_inexact ? std::optional(result) : std::nullopt;
}

int sure_orientation(const Vec3& p, const Vec3& q, const Vec3& r, const Vec3& s) {
  const auto arm = [&](const Vec3& to) { return lift<DoubleDouble>(to) - lift<DoubleDouble>(p); };
  return inner(outer(arm(q), arm(r)), arm(s)).sure_sign();
}

}  // namespace deckmesh::exact
