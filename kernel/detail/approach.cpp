#include "kernel/detail/approach.h"

namespace deckmesh {
namespace {

/// The most that one step of the search may turn a normal, in radians.
constexpr double widest_turn = 0.35;

/// Newton's method for the height over the rival, among the points of the seat.
class ApproachFinder {
 public:
  ApproachFinder(std::span<const TrueFace* const> seat, const TrueFace& rival, double reach)
      : count_(seat.size()), reach_(reach) {
    for (std::size_t i = 0; i < count_; ++i) {
      parties_[i].face = seat[i];
      surfaces_[i] = &seat[i]->surface;
    }
    parties_[count_] = {&rival, -1};
  }

  std::optional<Approach> find(Vec3 point, const Needless& is_needless) {
    constexpr int most_steps = 30;
    for (int step = 0, cut_short = 0; step < most_steps && cut_short < 5; ++step) {
      if (!move_to(point)) return std::nullopt;
      bool is_there = true;
      double change = 0;
      point = result_.point;
      for (Way& way : ways()) {
        // Below this, the slope is the rounding of the point.
        if (std::abs(way.slope) <= 0x1p-48 * (1 + size_ * way.turn) * total_weight_) continue;
        const double longest = std::min(reach_, widest_turn / way.turn);
        double move = -way.slope / way.bend;
        if (!(std::abs(move) <= longest)) {
          way.is_straight = longest == reach_;
          change = Bounds::infinity;
          if (way.is_straight && std::abs(way.slope) < 0.02) continue;
          if (way.is_straight || way.bend == 0) return std::nullopt;
          move = std::copysign(longest, move);
          ++cut_short;
        }
        point = point + move * way.direction;
        change += 2 * std::abs(move * way.slope);
        is_there = false;
      }
      if (is_there) return described();
      if (change < Bounds::infinity && is_needless(result_, point, change)) break;
    }
    return std::nullopt;
  }

 private:
  /// A direction along the seat in which the height curves most or least.
  struct Way {
    Vec3 direction;
    double slope = 0;
    double bend = 0;
    /// The fastest that any one normal turns.
    double turn = 0;
    bool is_straight = false;
  };

  std::span<Way> ways() { return {ways_.data(), 3 - count_}; }

  /// Returns whether the faces of the seat cross clearly there.
  bool move_to(const Vec3& near) {
    const std::optional<Vec3> point = meeting_near({surfaces_.data(), count_}, near);
    if (!point) return false;
    result_.point = *point;
    Basis basis;
    for (std::size_t i = 0; i <= count_; ++i)
      curvings_[i] = parties_[i].face->surface.curving_at(*point);
    for (std::size_t i = 0; i < count_; ++i) {
      if (!basis.add(curvings_[i].normal, 1e-6)) return false;
    }
    const Vec3& normal = curvings_[count_].normal;
    result_.gap = curvings_[count_].height;
    const std::array<double, 3> shares = basis.shares_of(normal);
    size_ = 0;
    total_weight_ = 0;
    for (std::size_t i = 0; i <= count_; ++i) {
      if (i < count_) parties_[i].weight = shares[i];
      size_ = std::max(size_, parties_[i].face->surface.size_at(*point));
      total_weight_ += std::abs(parties_[i].weight);
    }
    if (count_ == 2) {
      const Vec3 along = cross(curvings_[0].normal, curvings_[1].normal);
      ways_[0] = way_along((1 / length(along)) * along, normal);
    }
    if (count_ == 1) {
      const auto [first, second] = principal_directions();
      ways_ = {way_along(first, normal), way_along(second, normal)};
    }
    return true;
  }

  /// Those along a seat of one face in which the height curves most and least.
  std::array<Vec3, 2> principal_directions() const {
    const Vec3& normal = curvings_[0].normal;
    const Vec3 side = cross(normal, unit_vector((dominant_axis(normal) + 1) % 3));
    const Vec3 y = (1 / length(side)) * side;
    const Vec3 x = cross(y, normal);
    const auto bend_along = [&](const Vec3& direction) {
      return curvings_[1].turn_along(direction) -
             parties_[0].weight * curvings_[0].turn_along(direction);
    };
    const Vec3 along_x = bend_along(x);
    const Vec3 doubled{dot(along_x, x) - dot(bend_along(y), y), 2 * dot(along_x, y), 0};
    if (doubled == Vec3{}) return {x, y};
    // This halves the angle of `doubled`, by whichever formula has no cancellation.
    const Vec3 unit = (1 / magnitude(doubled)) * doubled;
    const double sum = length(unit) + std::abs(unit.x);
    const Vec3 half = unit.x >= 0 ? sum * x + unit.y * y : unit.y * x + sum * y;
    const Vec3 first = (1 / length(half)) * half;
    return {first, cross(normal, first)};
  }

  Way way_along(const Vec3& direction, const Vec3& rival_normal) const {
    Way way{direction, dot(direction, rival_normal)};
    for (std::size_t i = 0; i <= count_; ++i) {
      const Vec3 turn = curvings_[i].turn_along(direction);
      way.bend -= parties_[i].weight * dot(turn, direction);
      way.turn = std::max(way.turn, length(turn));
    }
    return way;
  }

  Approach described() {
    double fastest = 0;
    for (const Way& way : ways()) fastest = std::max(fastest, way.turn);
    bool rises = false;
    bool falls = false;
    for (const Way& way : ways()) {
      if (way.is_straight || way.turn <= 1e-7 * fastest) continue;
      if (std::abs(way.bend) > 0x1p-44 * way.turn * (1 + size_ * way.turn))
        (way.bend > 0 ? rises : falls) = true;
      for (std::size_t i = 0; i <= count_; ++i) {
        Approach::Party& party = parties_[i];
        const double own =
            std::abs(party.weight * dot(way.direction, curvings_[i].turn_along(way.direction)));
        if (own <= 1e-14 * fastest) continue;
        party.least_ratio = std::min(party.least_ratio, std::abs(way.bend) / own);
        party.most_ratio = std::max(party.most_ratio, std::abs(way.bend) / own);
      }
    }
    result_.is_alone =
        count_ < 3 && std::ranges::all_of(ways(), [&](const Way& way) {
          return !way.is_straight && std::abs(way.bend) > 0.02 * total_weight_ * fastest;
        });
    result_.sense = static_cast<int>(rises) - static_cast<int>(falls);
    if (count_ == 2 && result_.sense * result_.gap < 0)
      result_.to_crossing = std::sqrt(-2 * result_.gap / ways_[0].bend) * ways_[0].direction;
    return result_;
  }

  std::size_t count_;
  double reach_;
  Approach result_;
  std::array<Approach::Party, 4>& parties_ = result_.all_parties;
  std::array<const TrueSurface*, 3> surfaces_{};
  /// By party, at the point in hand.
  std::array<TrueSurface::Curving, 4> curvings_;
  std::array<Way, 2> ways_;
  double size_ = 0;
  double total_weight_ = 0;
};

}  // namespace

std::optional<Approach> find_approach(std::span<const TrueFace* const> seat, const TrueFace& rival,
                                      const Vec3& seed, double reach, const Needless& is_needless) {
  return ApproachFinder(seat, rival, reach).find(seed, is_needless);
}

}  // namespace deckmesh
