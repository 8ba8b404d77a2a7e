#include "kernel/proximity/difference.h"

#include "kernel/proximity/polytope.h"
#include "kernel/proximity/simplex.h"

namespace deckmesh::proximity {
namespace {

Vec3 furthest_among(std::span<const Chunk> chunks, const Vec3& direction) {
  Vec3 best = chunks[0].furthest(direction);
  for (const Chunk& chunk : chunks.subspan(1)) {
    const Vec3 point = chunk.furthest(direction);
    if (dot(direction, point - best) > 0) best = point;
  }
  return best;
}

Bounds box_around(std::span<const Chunk> chunks) {
  Bounds box;
  for (const Chunk& chunk : chunks) box.include(chunk.box);
  return box;
}

}  // namespace

Difference::Difference(std::span<const Chunk> first, std::span<const Chunk> second)
    : first_(first), second_(second) {
  const Bounds mine = box_around(first);
  const Bounds theirs = box_around(second);
  box_ = {mine.low - theirs.high, mine.high - theirs.low};
  fuzz_ = 1e-14 * std::max(mine.magnitude(), theirs.magnitude());
}

std::array<Vec3, 2> Difference::furthest(const Vec3& direction) const {
  const Vec3 padding{std::copysign(padding_.x, direction.x), std::copysign(padding_.y, direction.y),
                     std::copysign(padding_.z, direction.z)};
  return {furthest_among(first_, direction) + padding, furthest_among(second_, -direction)};
}

double Difference::reach(const Vec3& direction) const {
  const auto [mine, theirs] = furthest(direction);
  return dot(direction, mine - theirs);
}

Gap Difference::gap(const Vec3& move, double enough, double precision) const {
  Simplex simplex;
  Gap result = close_in(simplex, move, enough, precision);
  if (result.at_least <= enough + fuzz_) result.points = {simplex.source(0), simplex.source(1)};
  return result;
}

Gap Difference::close_in(Simplex& simplex, const Vec3& move, double enough,
                         double precision) const {
  constexpr int most_steps = 100;
  Gap result{Bounds::infinity};
  Vec3 toward = move == box_.centre() ? Vec3{1, 0, 0} : normalized(move - box_.centre());
  for (int step = 0; step < most_steps; ++step) {
    const std::array<Vec3, 2> sources = furthest(toward);
    const Vec3 point = sources[0] - sources[1] - move;
    if (const double apart = -dot(toward, point); apart > result.at_least) {
      result.at_least = apart;
      result.normal = toward;
    }
    if (result.at_least > enough + fuzz_) return result;
    if (result.at_least >= (1 - precision) * result.distance - fuzz_) break;
    simplex.add(point, sources);
    const double distance = length(simplex.nearest());
    if (distance >= result.distance) break;
    result.distance = distance;
    if (distance <= fuzz_) break;
    toward = (-1 / distance) * simplex.nearest();
  }
  // What no plane is found to part counts as meeting.
  return result.at_least <= fuzz_ ? Gap{} : result;
}

bool Difference::holds(const Vec3& move) const {
  return box_.meets(Bounds::around(move, padding_ + Vec3{fuzz_, fuzz_, fuzz_})) &&
         gap(move, 0).distance == 0;
}

bool Difference::holds_some(const Vec3& move, const Vec3& slack) const {
  Difference padded = *this;
  padded.padding_ = slack;
  return padded.holds(move);
}

bool Difference::holds_all(const Vec3& move, const Vec3& slack) const {
  if (!box_.holds(Bounds::around(move, slack))) return false;
  // The corner that is likeliest to be outside comes first, and then the opposite one.
  const Vec3 outward = move - box_.centre();
  // The tetrahedron that is found around one corner mostly holds the others too.
  Simplex simplex;
  Vec3 last;
  return std::ranges::all_of(std::array{0U, 7U, 1U, 6U, 2U, 5U, 4U, 3U}, [&](unsigned turned) {
    Vec3 corner = move;
    for (int axis = 0; axis < 3; ++axis)
      corner[axis] +=
          std::copysign(slack[axis], (turned >> axis & 1U) != 0 ? -outward[axis] : outward[axis]);
    if (simplex.holds(corner - last)) return true;
    simplex = {};
    last = corner;
    return close_in(simplex, corner, 0, 0).distance == 0;
  });
}

Escape Difference::escape_along(const Vec3& way) const {
  // Each plane that parts them is crossed beyond the true place, and nearer to it than the last.
  Escape result{way, reach(way), way};
  for (int step = 0; step < 20; ++step) {
    const Gap found = gap(result.distance * way, Bounds::infinity, 1e-2);
    const double slope = dot(found.normal, way);
    if (found.distance == 0 || slope <= 0) break;
    result.distance -= found.at_least / slope;
    result.normal = found.normal;
    if (found.distance / slope <= 1e-4 * result.distance) break;
  }
  return result;
}

Escape Difference::least_escape(const Vec3& move, double room) const {
  // The hull of the points found so far is held as its polar, in which a point is a plane and a
  // face is a corner. The furthest corner is then the nearest face.
  constexpr int most_steps = 2000;
  const double far = 2 / std::max(room, fuzz_);
  Polytope polar(Bounds::around({}, {far, far, far}));
  Escape best;
  for (int step = 0, last_step = most_steps; step < last_step && !polar.empty(); ++step) {
    const Vec3 corner =
        std::ranges::max_element(polar.corners(), {}, [](const Polytope::Corner& own) {
          return dot(own.at, own.at);
        })->at;
    const double at_least = 1 / length(corner);
    const Vec3 way = at_least * corner;
    const auto [mine, theirs] = furthest(way);
    const Vec3 point = mine - theirs - move;
    if (dot(way, point) < best.distance) best = {way, dot(way, point), way};
    // Where it is much the same all round, more digits would cost many steps.
    if (at_least >= 0.997 * best.distance) last_step = std::min(last_step, step + 8);
    if (at_least >= (1 - 1e-5) * best.distance || !polar.cut({point, 1})) break;
  }
  return best;
}

}  // namespace deckmesh::proximity
