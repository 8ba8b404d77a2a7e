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

  std::optional<Approach> find(Vec3 point) {
    constexpr int most_steps = 30;
    for (int step = 0, cut_short = 0; step < most_steps && cut_short < 5; ++step) {
      if (!move_to(point)) return std::nullopt;
      bool is_there = true;
      point = result_.point;
      for (Way& way : ways()) {
        // Below this, the slope is the rounding of the point.
        if (std::abs(way.slope) <= 0x1p-48 * (1 + size_ * way.turn) * total_weight_) continue;
        const double longest = std::min(reach_, widest_turn / way.turn);
        double move = -way.slope / way.bend;
        if (!(std::abs(move) <= longest)) {
          way.is_straight = longest == reach_;
          if (way.is_straight && std::abs(way.slope) < 0.02) continue;
          if (way.is_straight || way.bend == 0) return std::nullopt;
          move = std::copysign(longest, move);
          ++cut_short;
        }
        point = point + move * way.direction;
        is_there = false;
      }
      if (is_there) return described();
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
  std::span<Approach::Party> parties() { return {parties_.data(), count_ + 1}; }

  /// Returns whether the faces of the seat cross clearly there.
  bool move_to(const Vec3& near) {
    const std::optional<Vec3> point = meeting_near({surfaces_.data(), count_}, near);
    if (!point) return false;
    result_.point = *point;
    Basis basis;
    std::array<Vec3, 3> normals;
    for (std::size_t i = 0; i < count_; ++i) {
      normals[i] = surfaces_[i]->level_at(*point).normal;
      if (!basis.add(normals[i], 1e-6)) return false;
    }
    const auto [height, normal] = parties_[count_].face->surface.level_at(*point);
    result_.gap = height;
    const std::array<double, 3> shares = basis.shares_of(normal);
    size_ = 0;
    total_weight_ = 0;
    for (std::size_t i = 0; i <= count_; ++i) {
      if (i < count_) parties_[i].weight = shares[i];
      size_ = std::max(size_, parties_[i].face->surface.size_at(*point));
      total_weight_ += std::abs(parties_[i].weight);
    }
    if (count_ == 2) ways_[0] = way_along(normalized(cross(normals[0], normals[1])), normal);
    if (count_ == 1) {
      const Frame frame = frame_along(normals[0]);
      const Vec3 along_x = bend_along(frame.x);
      const double difference = dot(along_x, frame.x) - dot(bend_along(frame.y), frame.y);
      const Frame best = frame.spun(std::atan2(2 * dot(along_x, frame.y), difference) / 2);
      ways_ = {way_along(best.x, normal), way_along(best.y, normal)};
    }
    return true;
  }

  Vec3 bend_along(const Vec3& direction) {
    Vec3 sum;
    for (const Approach::Party& party : parties())
      sum = sum - party.weight * party.face->surface.turn_at(result_.point, direction);
    return sum;
  }

  Way way_along(const Vec3& direction, const Vec3& rival_normal) {
    Way way{direction, dot(direction, rival_normal)};
    for (const Approach::Party& party : parties()) {
      const Vec3 turn = party.face->surface.turn_at(result_.point, direction);
      way.bend -= party.weight * dot(turn, direction);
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
      for (Approach::Party& party : parties()) {
        const double own =
            std::abs(party.weight *
                     dot(way.direction, party.face->surface.turn_at(result_.point, way.direction)));
        if (own <= 1e-14 * fastest) continue;
        party.least_ratio = std::min(party.least_ratio, std::abs(way.bend) / own);
        party.most_ratio = std::max(party.most_ratio, std::abs(way.bend) / own);
      }
    }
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
  std::array<Way, 2> ways_;
  double size_ = 0;
  double total_weight_ = 0;
};

}  // namespace

std::optional<Approach> find_approach(std::span<const TrueFace* const> seat, const TrueFace& rival,
                                      const Vec3& seed, double reach) {
  return ApproachFinder(seat, rival, reach).find(seed);
}

}  // namespace deckmesh
