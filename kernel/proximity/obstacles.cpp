#include "kernel/proximity/obstacles.h"

#include "kernel/geometry/noise.h"

namespace deckmesh::proximity {
namespace {

using Role = Chunk::Role;

double distance_between(const Bounds& box, const Vec3& point) {
  Vec3 gap;
  for (int axis = 0; axis < 3; ++axis)
    gap[axis] = std::max({box.low[axis] - point[axis], point[axis] - box.high[axis], 0.0});
  return length(gap);
}

/// A skin has no way out but forward, however near the edge of its triangle is.
Escape escape_from(const Couple& couple, const Vec3& move, double room) {
  const Escape least = couple.difference().least_escape(move, room);
  Escape forward;
  bool leads_inward = false;
  for (const auto& [chunk, sense] : {std::pair{&couple.first, 1}, {&couple.second, -1}}) {
    if (chunk->role != Role::skin) continue;
    const Vec3 way = sense * std::get<Plate>(chunk->form).normal;
    const double distance =
        dot(way, couple.first.furthest(way) - couple.second.furthest(-way) - move);
    if (distance < forward.distance) forward = {way, distance, way};
    leads_inward = leads_inward || dot(way, least.way) < 0.1;
  }
  return leads_inward ? forward : least;
}

}  // namespace

Obstacles::Obstacles(const Pair& pair, std::span<const Clash> clashes, std::size_t which)
    : pair_(pair),
      clashes_(clashes),
      clash_(clashes[which]),
      scale_(std::max(clash_.volume > 0 ? clash_.clearance : clash_.clearance / 100, room())) {}

double Obstacles::tolerance_at(const Vec3& move) const {
  // Walls that stay close all along would have to be halved without end to be told any finer.
  return std::max(1e-3 * std::max(length(move), scale_), 1e-7 * clash_.extent.diagonal());
}

double Obstacles::room() const {
  return noise / 4 * std::min(pair_.first().box().magnitude(), pair_.second().box().magnitude());
}

Vec3 Obstacles::slack_of(const Couple& couple, const Vec3& move) const {
  // A sheet has no thickness, so it could slide along the seam between two chunks.
  if (couple.has(Role::sheet)) return {};
  Vec3 slack = pair_.slack(couple);
  if (couple.has(Role::skin)) {
    // Much rounding must not let a solid pass between the triangles of a skin.
    const double most = std::min({couple.size() / 4, clash_.clearance / 4,
                                  0.003 * length(move) + 1e-5 * couple.first.box.magnitude()});
    slack = std::min(1.0, most / magnitude(slack)) * slack;
  }
  // With no move, a clash must be seen however shallow it is.
  return padded(slack, couple.error() > 0 && move != Vec3{} ? tolerance_at(move) : 0);
}

bool Obstacles::is_nearest(const Vec3& point) const {
  const auto distance = [&](const Clash& clash) {
    return std::pair{distance_between(clash.extent, point), length(clash.point - point)};
  };
  return &*std::ranges::min_element(clashes_, {}, distance) == &clash_;
}

bool Obstacles::belongs_here(const Couple& couple, const Vec3& move) const {
  const Difference difference = couple.difference();
  if (difference.holds_all({}, slack_of(couple, {})))
    return is_nearest(difference.gap({}, 0).points[0]);
  return std::ranges::any_of(difference.gap(move, 0).points,
                             [&](const Vec3& point) { return is_nearest(point); });
}

std::optional<Couple> Obstacles::part_in_the_way(const Couple& couple, const Vec3& move) const {
  // With no slack, a move that ends on a sheet would still meet it.
  const Vec3 tried = couple.has(Role::sheet) ? (1 + 1e-4) * move : move;
  if (clashes_.size() > 1 && couple.error() > std::max(tolerance_at(move), couple.size() / 100)) {
    // Such a hull may span two clashes.
    if (!couple.difference().holds(tried)) return std::nullopt;
    const auto [early, late] = couple.halves();
    const std::optional<Couple> found = part_in_the_way(early, move);
    return found ? found : part_in_the_way(late, move);
  }
  std::optional<Couple> found =
      overlapping_part(couple, tried, slack_of(couple, move), tolerance_at(move));
  return found && (clashes_.size() == 1 || belongs_here(*found, tried)) ? found : std::nullopt;
}

bool Obstacles::any_at(const Vec3& move) {
  const auto stops = [&](const Couple& couple, const auto& /*numbers*/) {
    ++work_;
    std::optional<Couple> found = part_in_the_way(couple, move);
    if (found) last_ = found;
    return found.has_value();
  };
  if ((last_ && stops(*last_, 0)) || pair_.any_couple(move, 0, stops)) return true;
  last_.reset();
  if (!pair_.first().is_intricate() && !pair_.second().is_intricate()) return false;
  // The point of the clash is in both. One that is buried has it in the other.
  return pair_.first().holds(clash_.point + move) || pair_.second().holds(clash_.point - move);
}

std::vector<Couple> Obstacles::all_at(const Vec3& move) const {
  constexpr std::size_t most = 100;
  std::vector<Couple> couples;
  std::size_t seen = 0;
  std::size_t stride = 1;
  pair_.any_couple(move, 0, [&](const Couple& couple, const auto& /*numbers*/) {
    if (seen++ % stride != 0) return false;
    if (std::optional<Couple> part = part_in_the_way(couple, move))
      couples.push_back(clashes_.size() == 1 ? couple : *part);
    if (couples.size() < most) return false;
    // Every other one goes, so that those which stay are from all over.
    for (std::size_t i = 1; i < most / 2; ++i) couples[i] = couples[2 * i];
    couples.erase(couples.begin() + most / 2, couples.end());
    stride *= 2;
    return stride > 64;
  });
  return couples;
}

std::optional<Obstacles::Deepest> Obstacles::deepest_of(std::span<const Couple> couples,
                                                        const Vec3& move) const {
  const auto depth = [](const Deepest& entry) { return entry.escape.distance; };
  std::vector<Deepest> heap;
  const auto add = [&](const Couple& couple) {
    if (!couple.difference().holds_all(move, padded({}, room()))) return;
    const Escape escape = escape_from(couple, move, room());
    const double at_least = couple.has(Role::skin) ? 0 : escape.distance - couple.error();
    heap.push_back({couple, escape, at_least});
    std::ranges::push_heap(heap, {}, depth);
  };
  for (const Couple& couple : couples) add(couple);
  // No half is deeper than its whole. Where all are alike, as in a tight bore, any will do.
  for (int step = 0; !heap.empty(); ++step) {
    std::ranges::pop_heap(heap, {}, depth);
    const Deepest top = heap.back();
    if (top.couple.error() <= 1e-3 * depth(top)) return top;
    heap.pop_back();
    if (step >= 40) heap.clear();
    for (const Couple& half : top.couple.halves()) add(half);
  }
  return std::nullopt;
}

}  // namespace deckmesh::proximity
