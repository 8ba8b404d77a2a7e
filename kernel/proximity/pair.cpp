#include "kernel/proximity/pair.h"

#include "kernel/analytic/analytic.h"

namespace deckmesh::proximity {
namespace {

std::optional<Vec3> point_buried_in(const Body& holder, const Body& other) {
  for (const Body::Shell& skin : holder.shells()) {
    if (skin.role != Chunk::Role::skin) continue;
    const auto is_buried = [&](const Vec3& point) {
      return side_of(skin.set, point) == Side::inside;
    };
    for (const Chunk& chunk : other.solids()) {
      if (const Vec3 point = chunk.furthest({1, 0, 0}); is_buried(point)) return point;
    }
    for (const Body::Shell& shell : other.shells()) {
      const auto found = std::ranges::find_if(shell.landmarks, is_buried);
      if (found != shell.landmarks.end()) return *found;
    }
  }
  return std::nullopt;
}

}  // namespace

std::array<Couple, 2> Couple::halves() const {
  if (first.error > second.error) {
    const auto [early, late] = first.halves();
    return {{{early, second}, {late, second}}};
  }
  const auto [early, late] = second.halves();
  return {{{first, early}, {first, late}}};
}

Vec3 Pair::slack(const Couple& couple) const {
  const Index own = couple.first.entity;
  Vec3 result = couple.first.slack + couple.second.slack;
  if (own == no_index || couple.second.entity == no_index) return result;
  const std::array<Index, 2> sealed = joints_.sealed_to(own);
  for (std::size_t end = 0; end < 2; ++end) {
    if (sealed[end] == couple.second.entity)
      result = result + 4 * play_of(ends_of(first_.model().shapes[own])[end], {}, own);
  }
  return result;
}

bool Pair::are_plainly_apart(const Plate* first, const Plate* second, const Vec3& move,
                             double reach) {
  if (first == nullptr || second == nullptr) return false;
  const Vec3& base = first->corners[0];
  const std::array<Vec3, 3> mine{Vec3{}, first->corners[1] - base, first->corners[2] - base};
  std::array<Vec3, 3> theirs = second->corners;
  for (Vec3& corner : theirs) corner = corner - base + move;
  const double gap = reach + first->thickness + second->thickness + noise * magnitude(base);
  const auto parts = [&](const Vec3& axis) {
    const auto [low, high] = std::minmax({0.0, dot(axis, mine[1]), dot(axis, mine[2])});
    const auto [from, to] =
        std::minmax({dot(axis, theirs[0]), dot(axis, theirs[1]), dot(axis, theirs[2])});
    const double apart = std::max(from - high, low - to);
    return apart > 0 && apart * apart > gap * gap * dot(axis, axis);
  };
  if (parts(first->normal) || parts(second->normal)) return true;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      if (parts(cross(mine[(i + 1) % 3] - mine[i], theirs[(k + 1) % 3] - theirs[k]))) return true;
    }
  }
  return false;
}

std::optional<Vec3> Pair::buried_point() const {
  const std::optional<Vec3> point = point_buried_in(first_, second_);
  return point ? point : point_buried_in(second_, first_);
}

std::optional<Couple> overlapping_part(const Couple& couple, const Vec3& move, const Vec3& slack,
                                       double tolerance) {
  const Difference difference = couple.difference();
  if (couple.error() <= tolerance)
    return difference.holds_all(move, slack) ? std::optional(couple) : std::nullopt;
  if (difference.holds_all(move, padded(slack, 2 * couple.error()))) return couple;
  if (!difference.holds_all(move, slack)) return std::nullopt;
  for (const Couple& half : couple.halves()) {
    if (auto found = overlapping_part(half, move, slack, tolerance)) return found;
  }
  return std::nullopt;
}

bool touches(const Couple& couple, const Vec3& slack, double tolerance) {
  return couple.difference().holds_some({}, slack) &&
         (couple.error() <= tolerance ||
          std::ranges::any_of(couple.halves(),
                              [&](const Couple& half) { return touches(half, slack, tolerance); }));
}

}  // namespace deckmesh::proximity
