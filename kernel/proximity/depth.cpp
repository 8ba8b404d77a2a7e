#include "kernel/proximity/depth.h"

#include "kernel/analytic/entities.h"
#include "kernel/geometry/angles.h"
#include "kernel/proximity/least_move.h"
#include "kernel/proximity/obstacles.h"

namespace deckmesh::proximity {
namespace {

/// Directions that differ enough from each other to be worth trying.
class Ways {
 public:
  void add_both(const Vec3& direction) {
    if (length(direction) < 1e-6) return;
    const Vec3 way = normalized(direction);
    if (std::ranges::none_of(ways_, [&](const Vec3& known) { return dot(known, way) > 1 - 1e-6; }))
      ways_.insert(ways_.end(), {way, -way});
  }
  const std::vector<Vec3>& all() const { return ways_; }

 private:
  std::vector<Vec3> ways_;
};

/// Those in which things are built to slide: along axes, square to faces, and along a bore.
std::vector<Vec3> likely_ways(std::span<const Couple> couples, const Model& model) {
  constexpr std::size_t most_of_a_side = 16;
  Ways result;
  std::array<Vec3, 2> axes;
  for (std::size_t side = 0; side < 2; ++side) {
    Ways own;
    Vec3 facing;
    for (const Couple& couple : couples) {
      const Chunk& chunk = side == 0 ? couple.first : couple.second;
      if (const auto* plate = std::get_if<Plate>(&chunk.form)) {
        facing = facing + plate->normal / static_cast<double>(couples.size());
        if (own.all().size() < most_of_a_side) own.add_both(plate->normal);
        continue;
      }
      for (const Chunk::Wall& wall : chunk.walls()) {
        if (own.all().size() < most_of_a_side) own.add_both(wall.plane.normal);
      }
    }
    for (const Vec3& way : own.all()) {
      result.add_both(way);
      if (length(cross(way, own.all()[0])) > length(axes[side]))
        axes[side] = cross(way, own.all()[0]);
    }
    result.add_both(facing);
    result.add_both(axes[side]);
    const Index entity = side == 0 ? couples[0].first.entity : couples[0].second.entity;
    if (entity == no_index || std::holds_alternative<FaceSet>(model.shapes[entity])) continue;
    axes[side] = frame_of(model.shapes[entity]).z;
    result.add_both(axes[side]);
  }
  result.add_both(cross(axes[0], axes[1]));
  return result.all();
}

/// They are spread evenly over the sphere.
Vec3 spread_way(int number, int count) {
  const double z = 1 - (2 * number + 1.0) / count;
  const double around = number * full_turn / std::numbers::phi;
  return std::sqrt(1 - z * z) * Vec3{std::cos(around), std::sin(around), 0} + Vec3{0, 0, z};
}

class DepthFinder {
 public:
  DepthFinder(const Pair& pair, std::span<const Clash> clashes, std::size_t which)
      : pair_(pair), obstacles_(pair, clashes, which) {}

  Vec3 run() {
    const std::vector<Couple> couples = obstacles_.all_at({});
    const std::optional<Obstacles::Deepest> deepest = obstacles_.deepest_of(couples, {});
    if (deepest) {
      start_ = deepest->couple;
      at_least_ = deepest->at_least;
      push_out(deepest->escape);
      if (is_settled()) return result();
      try_way(way_out_of_hulls(couples));
      if (is_settled()) return result();
      for (const Vec3& way : likely_ways(couples, pair_.first().model())) {
        if (obstacles_.work() < most_work / 3 || found_.empty()) try_way(way);
      }
    }
    for (int axis = 0; axis < 6 && (!deepest || found_.empty()); ++axis)
      try_way((axis < 3 ? 1 : -1) * unit_vector(axis % 3));
    constexpr int spread_count = 64;
    for (int i = 0; i < spread_count && !is_settled() && obstacles_.work() < most_work / 2; ++i) {
      const Vec3 way = spread_way(i, spread_count);
      if (!obstacles_.any_at(leeway * best_.distance * way)) try_way(way, 0.95 * best_.distance);
    }

    descend_from_the_best();
    return result();
  }

 private:
  /// An escape that is so many times longer than the best may still lead to a shorter one.
  static constexpr double leeway = 1.2;

  Vec3 result() const { return std::max(best_.distance, at_least_) * best_.way; }
  bool is_worn_out() const { return obstacles_.work() > most_work; }
  bool is_settled() const { return best_.distance <= 1.004 * at_least_; }

  void note(const Escape& escape) {
    found_.push_back(escape);
    if (escape.distance < best_.distance) best_ = escape;
  }

  void try_way(const Vec3& way, double guess = 0) {
    if (const std::optional<Escape> escape = escape_along(way, leeway * best_.distance, guess))
      note(*escape);
  }

  Vec3 way_out_of_hulls(std::span<const Couple> couples) const {
    std::vector<Chunk> firsts;
    std::vector<Chunk> seconds;
    for (const auto& [first, second] : couples) {
      firsts.push_back(first);
      seconds.push_back(second);
    }
    return Difference(firsts, seconds).least_escape({}, obstacles_.room()).way;
  }

  /// Gives way to the deepest obstacle, again and again. This finds a pocket that few rays hit.
  void push_out(Escape escape) {
    std::vector<HalfSpace> limits;
    Vec3 move;
    for (int step = 0; step < 16; ++step) {
      limits.push_back({-escape.normal, -escape.distance - dot(escape.normal, move)});
      const std::optional<Vec3> next = least_move(limits);
      if (!next || *next == Vec3{}) return;
      move = *next;
      std::optional<Obstacles::Deepest> deepest =
          obstacles_.deepest_of(obstacles_.all_at(move), move);
      if (!deepest) {
        if (!obstacles_.any_at(move)) return note({normalized(move), length(move), escape.normal});
        // In a tight bore, the search for the deepest can run out before it meets a true obstacle.
        if (const std::optional<Couple>& last = obstacles_.last())
          deepest = obstacles_.deepest_of({&*last, 1}, move);
        if (!deepest) break;
      }
      escape = deepest->escape;
    }
    try_way(normalized(move));
  }

  /// The first free place along a ray, if that is within the limit. If it is blocked at `guess`,
  /// the search goes on from there.
  std::optional<Escape> escape_along(const Vec3& way, double limit, double guess = 0) {
    Escape blocked{way, 0};
    double free = Bounds::infinity;
    std::optional<Couple> obstacle = start_;
    if (guess > 0 && obstacles_.any_at(guess * way)) {
      blocked.distance = guess;
      obstacle = obstacles_.last();
    } else if (guess > 0) {
      free = guess;
    }
    for (int step = 0; step < 400; ++step) {
      bool is_exact = false;
      if (obstacle) {
        const Escape exit = obstacle->difference().escape_along(way);
        is_exact = obstacle->error() <= obstacles_.tolerance_at(exit.distance * way);
        const double doubt = is_exact ? 0 : 2 * obstacle->error() / dot(exit.normal, way);
        blocked = {way, std::max(blocked.distance, exit.distance - doubt), exit.normal};
      }
      if (blocked.distance >= limit) return std::nullopt;
      // A fine mesh has too many obstacles to be left one by one.
      bool must_stride = step > 5 && step % 2 == 0;
      while (true) {
        if (blocked.distance >= 0.999 * free) return blocked;
        const double stride = std::isinf(free)
                                  ? std::min(limit, 1.2 * blocked.distance + obstacles_.scale() / 8)
                                  : (blocked.distance + free) / 2;
        const bool takes_exit = is_exact && !std::exchange(must_stride, false);
        const double distance = takes_exit ? blocked.distance : stride;
        if (obstacles_.any_at(distance * way)) {
          obstacle = obstacles_.last();
          blocked.distance = distance;
          break;
        }
        free = distance;
      }
    }
    return free < limit ? std::optional(Escape{way, free, blocked.normal}) : std::nullopt;
  }

  /// Slides along the planes at which rays have come free, toward no move.
  Escape descend(Escape escape) {
    if (escape.normal == Vec3{}) return escape;
    std::vector<HalfSpace> limits{escape.free_moves()};
    bool has_gained = false;
    double share = 1;
    for (int step = 0; step < 24 && share > 0.05; ++step) {
      const std::optional<Vec3> aim = least_move(limits);
      if (!aim || *aim == Vec3{} || length(*aim) > 0.999 * escape.distance) {
        // The planes of a curved obstacle that were met further off are now too strict.
        if (!std::exchange(has_gained, false) || limits.size() == 1) break;
        limits = {escape.free_moves()};
        continue;
      }
      const Vec3 now = escape.distance * escape.way;
      const Vec3 tried = now + share * (*aim - now);
      const std::optional<Escape> next =
          escape_along(normalized(tried), 1.5 * escape.distance, 0.98 * length(tried));
      const auto allows = [&](const Vec3& move) {
        const HalfSpace moves = next->free_moves();
        return dot(moves.normal, move) - moves.offset <= 1e-3 * escape.distance;
      };
      if (next && next->distance < 0.9995 * escape.distance) {
        escape = *next;
        limits.push_back(escape.free_moves());
        has_gained = true;
      } else if (next && allows(now) && !allows(*aim)) {
        limits.push_back(next->free_moves());
      } else {
        share /= 2;
      }
    }
    return escape;
  }

  /// The kinks between triangles can stop a descent, so this looks all round for a way on.
  std::optional<Escape> shorter_near(const Escape& escape) {
    const Frame frame = frame_along(escape.way);
    const double shorter = 0.997 * escape.distance;
    for (const double slope : {0.3, 0.1, 0.03, 0.01}) {
      for (int i = 0; i < 10; ++i) {
        const Vec3 way =
            normalized(frame.z + slope * frame.spun(i * full_turn / 10 + 20 * slope).x);
        if (obstacles_.any_at(shorter * way)) continue;
        const std::optional<Escape> found = escape_along(way, escape.distance, 0.95 * shorter);
        return found && found->distance < shorter ? *found : Escape{way, shorter};
      }
    }
    return std::nullopt;
  }

  void descend_from_the_best() {
    constexpr std::size_t most_descents = 8;
    std::ranges::stable_sort(found_, {}, &Escape::distance);
    const bool has_triangles = !pair_.first().shells().empty() || !pair_.second().shells().empty();
    std::vector<Vec3> known;
    for (Escape escape : found_) {
      if (is_settled() || (is_worn_out() && !known.empty()) ||
          escape.distance > leeway * best_.distance || known.size() == 2 * most_descents)
        return;
      if (std::ranges::any_of(known, [&](const Vec3& way) { return dot(way, escape.way) > 0.99; }))
        continue;
      known.push_back(escape.way);
      escape = descend(escape);
      for (int round = 0;
           has_triangles && round < 20 && !is_worn_out() && escape.distance < 1.03 * best_.distance;
           ++round) {
        const std::optional<Escape> shorter = shorter_near(escape);
        if (!shorter) break;
        escape = descend(*shorter);
      }
      known.push_back(escape.way);
      if (escape.distance < best_.distance) best_ = escape;
    }
  }

  /// Two fine meshes that fit each other would else take seconds for each place.
  static constexpr std::size_t most_work = 150'000;

  const Pair& pair_;
  Obstacles obstacles_;
  /// The deepest obstacle with no move, and how far that alone demands.
  std::optional<Couple> start_;
  double at_least_ = 0;
  std::vector<Escape> found_;
  Escape best_;
};

}  // namespace

Vec3 freeing_move(const Pair& pair, std::span<const Clash> clashes, std::size_t which) {
  return DepthFinder(pair, clashes, which).run();
}

}  // namespace deckmesh::proximity
