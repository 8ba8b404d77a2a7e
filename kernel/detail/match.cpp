#include "kernel/detail/match.h"

#include <numbers>

namespace deckmesh {
namespace {

using Layout = TrueFace::Layout;

/// Faces that part by more than this share of their radius are cheap to tell apart unmatched.
constexpr double loosest = 0.1;

std::optional<Match> match_all_over(const TrueFace& a, const TrueFace& b) {
  const auto offset = [&](const Vec3& round) {
    return length(a.round_of(b.point_of(round)) - round);
  };
  Match match;
  for (int axis = 0; axis < 3; ++axis)
    match.closeness =
        std::max({match.closeness, offset(a.frame.axis(axis)), offset(-a.frame.axis(axis))});
  match.widest_gap = match.closeness * a.radius;
  return match.closeness < loosest ? std::optional(match) : std::nullopt;
}

std::optional<Match> match_around(const Approach& approach, const TrueFace& leader,
                                  const Vec3& axis) {
  constexpr double sine = std::numbers::sqrt3 / 2;
  constexpr std::array<std::array<double, 2>, 6> hexagon{
      {{1, 0}, {0.5, sine}, {-0.5, sine}, {-1, 0}, {-0.5, -sine}, {0.5, -sine}}};
  const Vec3 round = leader.round_of(leader.surface.foot_of(approach.point));
  const Vec3 arm = away_from(axis, round);
  if (length(arm) <= (leader.layout == Layout::ball ? loosest : 0)) return std::nullopt;
  const Vec3 centre = leader.point_of(round - arm);
  Match match{axis};
  for (const auto& [along, across] : hexagon) {
    const Vec3 spoke = along * arm + across * cross(axis, arm);
    const Vec3 point = leader.point_of(round - arm + spoke);
    for (const Approach::Party& party : approach.parties()) {
      const TrueFace& face = *party.face;
      const double gap = std::abs(face.surface.level_at(point).height);
      match.widest_gap = std::max(match.widest_gap, gap);
      match.closeness = std::max(match.closeness, gap / length(point - centre));
      if (!(match.closeness < loosest)) return std::nullopt;
      if (!face.is_curved()) continue;
      const Vec3 own = away_from(axis, face.round_of(point));
      if (dot(own, spoke) <= (1 - loosest * loosest) * length(own) * length(spoke) ||
          (face.layout != Layout::ball && length(cross(face.frame.z, axis)) > loosest))
        return std::nullopt;
    }
  }
  return match;
}

}  // namespace

std::optional<Match> match_at(const Approach& approach) {
  std::vector<const TrueFace*> curved;
  for (const Approach::Party& party : approach.parties()) {
    if (party.face->layout == Layout::profile) return std::nullopt;
    if (party.face->is_curved()) curved.push_back(party.face);
  }
  // A ring that lies on a plane needs no partner, but is close to it all the way round too.
  if (curved.empty() || (curved.size() == 1 && std::isinf(curved[0]->grain))) return std::nullopt;
  const auto with_axis = std::ranges::find_if(
      curved, [](const TrueFace* face) { return face->layout != Layout::ball; });
  if (with_axis != curved.end()) return match_around(approach, **with_axis, (*with_axis)->frame.z);
  if (curved.size() == 2) {
    if (const auto match = match_all_over(*curved[0], *curved[1])) return match;
  }
  for (const TrueFace* ball : curved) {
    for (int axis = 0; axis < 3 && !is_sphere(*ball); ++axis) {
      if (const auto match = match_around(approach, *ball, ball->frame.axis(axis))) return match;
    }
  }
  return std::nullopt;
}

}  // namespace deckmesh
