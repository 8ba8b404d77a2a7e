#include "kernel/proximity/meeting.h"

namespace deckmesh::proximity {
namespace {

using Role = Chunk::Role;

/// Walls that fit each other would have to be halved all along to be told any finer.
double finest_for(const Couple& couple) {
  return 2e-6 * couple.size();
}

void add_overlap(const Couple& couple, const Vec3& slack, Meeting& meeting) {
  const double negligible = least_of(slack) / 8;
  const std::optional<Couple> part =
      overlapping_part(couple, {}, slack, std::max(negligible, finest_for(couple)));
  if (!part) return;
  meeting.overlaps.push_back(couple);
  if (part->error() > negligible &&
      !part->difference().holds_all({}, padded(slack, 2 * part->error())))
    meeting.is_in_doubt = true;
}

void add_solids(const Pair& pair, const Couple& couple, const Link& link, Meeting& meeting) {
  const Vec3 slack = pair.slack(couple);
  const bool is_one_entity = couple.first.entity == couple.second.entity;
  const double seal = seal_of(couple.first) + seal_of(couple.second);
  if (!is_one_entity && !couple.difference().holds_some({}, slack)) return;
  if (touches(couple, padded({}, seal), couple.size() / 200)) meeting.links.push_back(link);
  if (is_one_entity) return;
  meeting.touches =
      meeting.touches || couple.error() == 0 || touches(couple, slack, least_of(slack));
  add_overlap(couple, slack, meeting);
}

}  // namespace

double reach_of(const Body& body) {
  // Pipes that are joined may be further apart than their slack.
  return 2 * body.slack() + 0x1p-20 * body.box().magnitude();
}

Meeting meeting_within(const Body& body, const Joints& joints) {
  const std::span<const Chunk> solids = body.solids();
  Meeting meeting;
  for (Index i = 0; i < solids.size(); ++i) {
    if (body.is_intricate()) meeting.links.push_back({i, static_cast<Index>(solids.size())});
    if (solids.size() == 1) break;
    body.tree().for_each_meeting(solids[i].box.padded(body.slack()), [&](Index other) {
      if (other < i)
        add_solids({body, body, joints}, {solids[other], solids[i]}, {other, i}, meeting);
    });
  }
  return meeting;
}

Meeting meeting_of(const Pair& pair) {
  const Link skins{static_cast<Index>(pair.first().solids().size()),
                   static_cast<Index>(pair.second().solids().size())};
  Meeting meeting;
  const double reach = reach_of(pair.first()) + reach_of(pair.second());
  pair.any_couple({}, reach, [&](const Couple& couple, const Link& numbers) {
    if (couple.has(Role::sheet)) return false;
    const Link link{std::min(numbers[0], skins[0]), std::min(numbers[1], skins[1])};
    if (!couple.has(Role::skin)) {
      add_solids(pair, couple, link, meeting);
    } else if (std::ranges::count(meeting.links, link) == 0 &&
               couple.difference().holds_some({}, pair.slack(couple))) {
      meeting.links.push_back(link);
      meeting.touches = meeting.involves_skin = true;
    }
    return meeting.involves_skin && skins == Link{0, 0};
  });
  if (!meeting.involves_skin && pair.buried_point()) {
    meeting.links.push_back(skins);
    meeting.touches = meeting.involves_skin = true;
  }
  return meeting;
}

bool surfaces_cross_in(const Pair& pair, const Bounds& box) {
  return pair.any_couple({}, 0, [&](Couple couple, const Link& /*numbers*/) {
    if (couple.has(Role::sheet) || !couple.first.box.meets(box) || !couple.second.box.meets(box))
      return false;
    couple = {couple.first.without_thickness(), couple.second.without_thickness()};
    const double tolerance = 10 * finest_for(couple);
    return overlapping_part(couple, {}, padded(pair.slack(couple), tolerance), tolerance)
        .has_value();
  });
}

}  // namespace deckmesh::proximity
