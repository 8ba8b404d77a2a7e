#include "kernel/proximity/least_move.h"

#include "kernel/geometry/half_spaces.h"

namespace deckmesh::proximity {
namespace {

/// The shortest among `point` plus any vector that is square to `held`, which are unit vectors and
/// square to each other. If a limit shuts out the best so far, the new best lies on its plane.
std::optional<Vec3> least_among(const Vec3& point, std::array<Vec3, 3> held, std::size_t count,
                                std::span<const HalfSpace> limits) {
  Vec3 best = point;
  for (std::size_t i = 0; i < limits.size(); ++i) {
    if (height_over(limits[i], best) <= 1e-6 * std::abs(limits[i].offset) + 1e-9 * length(best))
      continue;
    Vec3 open = limits[i].normal;
    for (std::size_t k = 0; k < count; ++k) open = open - dot(open, held[k]) * held[k];
    if (count == 3 || length(open) < 1e-6) return std::nullopt;
    held[count] = normalized(open);
    const Vec3 on_plane = point - height_over(limits[i], point) / length(open) * held[count];
    const std::optional<Vec3> found = least_among(on_plane, held, count + 1, limits.first(i));
    if (!found) return std::nullopt;
    best = *found;
  }
  return best;
}

}  // namespace

std::optional<Vec3> least_move(std::span<const HalfSpace> limits) {
  return least_among({}, {}, 0, limits);
}

}  // namespace deckmesh::proximity
