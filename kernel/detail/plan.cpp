#include "kernel/detail/plan.h"

namespace deckmesh {
namespace {

using Layout = TrueFace::Layout;

/// Returns whether it asks for more than one in the same place, on a surface of this radius, does.
bool add_focus(std::vector<Focus>& foci, const Focus& focus, double radius) {
  const auto known = std::ranges::find_if(foci, [&](const Focus& other) {
    const Vec3 step = other.point - focus.point;
    return dot(step, step) <= radius * std::min(other.pin, focus.pin) / 4;
  });
  if (known == foci.end()) {
    const auto covers = [&](const Focus& other) {
      const Vec3 step = other.point - focus.point;
      return other.spread <= 1.5 * focus.spread &&
             other.widest_square(dot(step, step) / radius) <= 1.2 * focus.widest_square(0);
    };
    if (!focus.is_touch && std::isfinite(focus.sag) && std::ranges::any_of(foci, covers))
      return false;
    foci.push_back(focus);
    return true;
  }
  const bool is_new = focus.sag < known->sag / 2 || (focus.is_touch && !known->is_touch);
  const Focus& stricter = std::tuple{!focus.is_touch, focus.push == 0, focus.pin} <
                                  std::tuple{!known->is_touch, known->push == 0, known->pin}
                              ? focus
                              : *known;
  *known = {stricter.point,
            std::min(known->sag, focus.sag),
            std::min(known->spread, focus.spread),
            stricter.pin,
            stricter.push,
            stricter.is_touch};
  return is_new;
}

}  // namespace

void Plan::add(const TrueFace& curved_face, double refinement) {
  if (members_of_.size() <= curved_face.shape) members_of_.resize(curved_face.shape + 1);
  auto& divisions = members_of_[curved_face.shape];
  if (divisions.size() <= curved_face.division) divisions.resize(curved_face.division + 1);
  std::vector<Index>& known = divisions[curved_face.division];
  if (known.empty()) {
    known.push_back(static_cast<Index>(members_.size()));
    members_.push_back({&curved_face, {}, refinement});
  }
  Member& member = members_[known[0]];
  if (curved_face.radius > member.face->radius) member.face = &curved_face;
}

Index Plan::member_for(const TrueFace& face, const std::optional<Match>& match) {
  std::vector<Index>& known = members_of_.at(face.shape).at(face.division);
  if (face.layout != Layout::ball || !match || !match->axis) return known[0];
  for (const Index girdle : known) {
    const std::optional<Vec3>& axis = members_[girdle].axis;
    if (axis && length(cross(*axis, *match->axis)) < 1e-3) return girdle;
  }
  known.push_back(static_cast<Index>(members_.size()));
  members_.push_back({&face, match->axis, members_[known[0]].refinement});
  return known.back();
}

bool Plan::add(const Needs& needs) {
  bool is_new = false;
  Index last = no_index;
  for (const Need& need : needs.faces) {
    if (need.face->layout == Layout::ball && needs.match && needs.match->axis && !needs.needs_match)
      continue;
    const Index number = member_for(*need.face, needs.match);
    Member& member = members_[number];
    is_new = add(need, needs, member) || is_new;
    if (!needs.match) continue;
    member.needs_match = member.needs_match || needs.needs_match;
    if (last != no_index && last != number) {
      const bool is_flush = needs.is_flush && member.face->layout == members_[last].face->layout;
      is_new = links_.insert({std::min(last, number), std::max(last, number), is_flush}).second ||
               is_new;
    }
    last = number;
  }
  if (needs.tangency && (is_new || !needs.is_flush)) tangencies_.push_back(*needs.tangency);
  return is_new;
}

bool Plan::add(const Need& need, const Needs& all, Member& member) {
  const TrueFace& face = *need.face;
  const auto matters = [&](const Focus& focus) { return focus.sag < face.sag || focus.is_touch; };
  const Vec3& point = need.focus.point;
  const Vec3 round = face.round_of(point);
  // Very coarse facets bring even the centre of a ball within their reach.
  if (round == Vec3{} && face.layout == Layout::ball) return false;
  const Vec3 normal = face.surface.level_at(point).normal;
  // How far the point moves along the normal when the face grows by one part in one.
  const auto on_unit = [&](const Focus& focus, const Vec3& arm) {
    const double lever = std::abs(dot(normal, face.point_of(round + arm) - point));
    return focus.scaled(normalized(arm), 1 / std::max(lever, 1e-6 * face.radius));
  };
  if (face.layout == Layout::ball && !member.axis)
    return matters(need.focus) && add_focus(member.foci, on_unit(need.focus, round), 1);

  bool is_new = false;
  const Vec3 axis = member.axis.value_or(face.frame.z);
  if (member.axis) {
    // One focus stands for the whole circle.
    Focus girdle = on_unit(need.focus, round);
    girdle.point =
        dot(girdle.point, axis) * axis + length(cross(girdle.point, axis)) * frame_along(axis).x;
    girdle.pin = std::min({girdle.pin, 1e-4, std::max(1e-12, all.match->widest_gap / face.radius)});
    is_new = add_focus(member.rows, girdle, 1);
  } else if (face.layout != Layout::ruled && matters(need.focus)) {
    is_new = add_focus(member.rows, need.focus, face.radius);
  }
  const Vec3 spoke = away_from(axis, round);
  // Of a touch all the way round, one pinned spoke is enough.
  const bool is_pinned = all.is_flush && std::ranges::any_of(member.foci, &Focus::is_touch);
  if (face.layout == Layout::profile || !matters(need.around) || spoke == Vec3{} || is_pinned)
    return is_new;
  return add_focus(member.foci, on_unit(need.around, spoke), 1) || is_new;
}

}  // namespace deckmesh
