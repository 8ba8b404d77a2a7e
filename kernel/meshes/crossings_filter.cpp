// The half of crossings.h that needs no CGAL, and so is compiled without its slow arithmetic.

#include "kernel/exact/predicates.h"
#include "kernel/meshes/crossings.h"

namespace deckmesh {
namespace {

/// A triangle as seen along a world axis.
struct Seen {
  std::array<double, 3> u;
  std::array<double, 3> v;

  double turn(std::size_t from, std::size_t to, const Seen& other, std::size_t corner) const {
    return (u[to] - u[from]) * (other.v[corner] - v[from]) -
           (v[to] - v[from]) * (other.u[corner] - u[from]);
  }
};

/// Whether one edge of `mine` has each corner of `theirs` beyond it or at one of its ends. It does
/// not branch on what it finds, since no processor could guess that.
bool has_parting_edge(const Triangle& own, const Seen& mine, const Triangle& other,
                      const Seen& theirs, double error) {
  const double area = mine.turn(0, 1, mine, 2);
  const double inward = std::copysign(1.0, area);
  const auto is_beyond = [&](std::size_t from, std::size_t to, std::size_t i) {
    return static_cast<int>(inward * mine.turn(from, to, theirs, i) < -error) |
           static_cast<int>(other[i] == own[from]) | static_cast<int>(other[i] == own[to]);
  };
  const auto parts = [&](std::size_t from, std::size_t to) {
    return is_beyond(from, to, 0) & is_beyond(from, to, 1) & is_beyond(from, to, 2);
  };
  return std::abs(area) > error && (parts(0, 1) | parts(1, 2) | parts(2, 0)) != 0;
}

}  // namespace

bool are_plainly_apart(std::span<const Vec3> vertices, const Triangle& a, const Triangle& b) {
  const std::array<const Vec3*, 6> at{&vertices[a[0]], &vertices[a[1]], &vertices[a[2]],
                                      &vertices[b[0]], &vertices[b[1]], &vertices[b[2]]};
  const Vec3 first_side = *at[1] - *at[0];
  const Vec3 second_side = *at[2] - *at[0];
  const Vec3 normal = cross(first_side, second_side);
  const std::array<Vec3, 3> arms{*at[3] - *at[0], *at[4] - *at[0], *at[5] - *at[0]};
  const double own_size = std::max(magnitude(first_side), magnitude(second_side));
  const double size =
      std::max({own_size, magnitude(arms[0]), magnitude(arms[1]), magnitude(arms[2])});

  // A corner that they share lies in the plane, and is all that they share if the rest are off it.
  const double plane_error =
      6 * exact::rounding_error * own_size * own_size * size + exact::smallest_error;
  int above = 0;
  int below = 0;
  int shared = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const double height = dot(normal, arms[i]);
    above += static_cast<int>(height > plane_error);
    below += static_cast<int>(height < -plane_error);
    shared += static_cast<int>(b[i] == a[0]) + static_cast<int>(b[i] == a[1]) +
              static_cast<int>(b[i] == a[2]);
  }
  if (shared < 3 && std::max(above, below) + shared == 3) return true;

  const int axis = dominant_axis(normal);
  const auto see = [&](std::size_t first) {
    const auto along = [&](int other) {
      return std::array{(*at[first])[other], (*at[first + 1])[other], (*at[first + 2])[other]};
    };
    return Seen{along((axis + 1) % 3), along((axis + 2) % 3)};
  };
  const Seen first = see(0);
  const Seen second = see(3);
  const double error = 8 * exact::rounding_error * size * size + exact::smallest_error;
  return has_parting_edge(a, first, b, second, error) ||
         has_parting_edge(b, second, a, first, error);
}

}  // namespace deckmesh
