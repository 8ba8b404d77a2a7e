#include "kernel/proximity/difference.h"

#include "kernel/proximity/polytope.h"

namespace deckmesh::proximity {
namespace {

/// Up to four points, and the point of their hull that is nearest to the origin. This is the step
/// of Gilbert, Johnson and Keerthi's method (1988).
class Simplex {
 public:
  /// Adds a point, and keeps only those that the nearest point needs.
  void add(const Vec3& point, const std::array<Vec3, 2>& sources) {
    at_[size_] = point;
    sources_[size_++] = sources;
    best_ = {};
    if (size_ == 1) try_corner(0);
    if (size_ == 2) try_edge(1, 0);
    if (size_ == 3) try_triangle(2, 0, 1);
    if (size_ == 4) try_tetrahedron();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (best_.weights[i] <= 0) continue;
      at_[kept] = at_[i];
      sources_[kept] = sources_[i];
      best_.weights[kept++] = best_.weights[i];
    }
    size_ = kept;
  }

  const Vec3& nearest() const { return best_.point; }
  Vec3 source(std::size_t which) const {
    const Vec3& base = sources_[0][which];
    Vec3 step;
    for (std::size_t i = 1; i < size_; ++i)
      step = step + best_.weights[i] * (sources_[i][which] - base);
    return base + step;
  }

 private:
  struct Candidate {
    double square = Bounds::infinity;
    Vec3 point{};
    std::array<double, 4> weights{};
  };

  bool takes(const Vec3& point) {
    if (!(dot(point, point) < best_.square)) return false;
    best_ = {dot(point, point), point};
    return true;
  }

  void try_corner(std::size_t a) {
    if (takes(at_[a])) best_.weights[a] = 1;
  }

  void try_edge(std::size_t a, std::size_t b) {
    const Vec3 run = at_[b] - at_[a];
    const double inverse = 1 / dot(run, run);
    const double share = -dot(at_[a], run) * inverse;
    if (!(share > 0 && share < 1)) return try_corner(share >= 1 ? b : a);
    // Rounding leaves a little along the edge, which would turn a short vector far aside.
    const Vec3 rough = at_[a] + share * run;
    if (!takes(rough - dot(rough, run) * inverse * run)) return;
    best_.weights[a] = 1 - share;
    best_.weights[b] = share;
  }

  void try_triangle(std::size_t a, std::size_t b, std::size_t c) {
    const Vec3 u = at_[b] - at_[a];
    const Vec3 v = at_[c] - at_[a];
    const Vec3 normal = cross(u, v);
    const double inverse = 1 / dot(normal, normal);
    const double of_b = dot(cross(v, at_[a]), normal) * inverse;
    const double of_c = dot(cross(at_[a], u), normal) * inverse;
    if (!(of_c > 0)) try_edge(a, b);
    if (!(of_b > 0)) try_edge(a, c);
    if (!(of_b + of_c < 1)) try_edge(b, c);
    if (!(of_b > 0 && of_c > 0 && of_b + of_c < 1) ||
        !takes(dot(normal, at_[a]) * inverse * normal))
      return;
    best_.weights[a] = 1 - of_b - of_c;
    best_.weights[b] = of_b;
    best_.weights[c] = of_c;
  }

  void try_tetrahedron() {
    std::array<double, 4> weights{};
    std::array<Vec3, 3> edges{at_[0] - at_[3], at_[1] - at_[3], at_[2] - at_[3]};
    const double six_volumes = dot(edges[0], cross(edges[1], edges[2]));
    weights[3] = 1;
    Vec3 found = at_[3];
    for (std::size_t i = 0; i < 3; ++i) {
      weights[i] = -dot(at_[3], cross(edges[(i + 1) % 3], edges[(i + 2) % 3])) / six_volumes;
      weights[3] -= weights[i];
      found = found + weights[i] * edges[i];
    }
    // The weights of a flat one are mere rounding.
    const bool is_sound = magnitude(found) <= 1e-7 * magnitude(at_[3]);
    if (is_sound && std::ranges::all_of(weights, [](double weight) { return weight >= 0; })) {
      best_ = {0, {}, weights};
      return;
    }
    for (std::size_t i = 0; i < 4; ++i) {
      if (!is_sound || weights[i] < 0) try_triangle((i + 1) % 4, (i + 2) % 4, (i + 3) % 4);
    }
  }

  std::array<Vec3, 4> at_;
  std::array<std::array<Vec3, 2>, 4> sources_;
  std::size_t size_ = 0;
  Candidate best_;
};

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
  constexpr int most_steps = 100;
  Gap result{Bounds::infinity};
  Simplex simplex;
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
  if (result.at_least <= fuzz_) result = {};
  result.points = {simplex.source(0), simplex.source(1)};
  return result;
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
  return std::ranges::all_of(std::array{0U, 7U, 1U, 6U, 2U, 5U, 4U, 3U}, [&](unsigned turned) {
    Vec3 corner = move;
    for (int axis = 0; axis < 3; ++axis)
      corner[axis] +=
          std::copysign(slack[axis], (turned >> axis & 1U) != 0 ? -outward[axis] : outward[axis]);
    return gap(corner, 0).distance == 0;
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
    if (at_least >= 0.997 * best.distance) last_step = std::min(last_step, step + 20);
    if (at_least >= (1 - 1e-7) * best.distance || !polar.cut({point, 1})) break;
  }
  return best;
}

}  // namespace deckmesh::proximity
