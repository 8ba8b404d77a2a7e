// The half of crossings.h that needs no CGAL, and so is compiled without its slow arithmetic.

#include "kernel/crossings.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {

bool are_plainly_apart(std::span<const Vec3> vertices, const Triangle& a, const Triangle& b) {
  const int axis =
      dominant_axis(cross(vertices[a[1]] - vertices[a[0]], vertices[a[2]] - vertices[a[0]]));
  using Seen = std::array<std::array<double, 2>, 3>;
  const auto see = [&](const Triangle& triangle) {
    Seen seen{};
    for (std::size_t i = 0; i < 3; ++i)
      seen[i] = {vertices[triangle[i]][(axis + 1) % 3], vertices[triangle[i]][(axis + 2) % 3]};
    return seen;
  };
  // Zero stands for doubt.
  const auto turn = [](const auto& p, const auto& q, const auto& r) {
    const double left = (q[0] - p[0]) * (r[1] - p[1]);
    const double right = (q[1] - p[1]) * (r[0] - p[0]);
    const double error =
        exact::rounding_error * (std::abs(left) + std::abs(right)) + exact::smallest_error;
    return left - right > error ? 1 : (left - right < -error ? -1 : 0);
  };
  const auto parts = [&](const Triangle& own, const Seen& mine, const Triangle& other,
                         const Seen& theirs) {
    const int inward = turn(mine[0], mine[1], mine[2]);
    for (std::size_t from = 2, to = 0; inward != 0 && to < 3; from = to++) {
      const auto is_beyond = [&](std::size_t i) {
        return other[i] == own[from] || other[i] == own[to] ||
               turn(mine[from], mine[to], theirs[i]) == -inward;
      };
      if (is_beyond(0) && is_beyond(1) && is_beyond(2)) return true;
    }
    return false;
  };
  const Seen first = see(a);
  const Seen second = see(b);
  return parts(a, first, b, second) || parts(b, second, a, first);
}

}  // namespace deckmesh
