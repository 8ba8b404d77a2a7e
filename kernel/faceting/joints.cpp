#include "kernel/faceting/joints.h"

#include "kernel/geometry/angles.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

std::vector<bool> placed_shapes(const Model& model) {
  std::vector<bool> result(model.shapes.size());
  for (const Region& region : model.regions) {
    if (region.instance == no_index) continue;
    region.expression.for_each_shape([&](Index shape) { result[shape] = true; });
  }
  return result;
}

/// How far a point of one circle may be from the other.
double mismatch(const Rim& a, const Rim& b) {
  return length(a.frame.origin - b.frame.origin) + std::abs(a.radius - b.radius) +
         a.radius * length(cross(a.frame.z, b.frame.z));
}

/// Its end is no whole circle.
bool is_cut_by_its_axis(const Shape& shape) {
  const auto* bend = std::get_if<Bend>(&shape);
  return bend != nullptr && bend->bend_radius < bend->radius;
}

}  // namespace

Vec3 play_of(const Rim& rim, std::span<const Vec3> slack, Index shape) {
  const double single = 0x1p-22 * (magnitude(rim.frame.origin) + rim.radius);
  return Vec3{single, single, single} + (slack.empty() ? Vec3{} : slack[shape]);
}

Joints::Joints(std::span<const Shape> shapes, std::span<const Vec3> slack,
               std::vector<bool> is_rigid)
    : shapes_(shapes),
      is_rigid_(std::move(is_rigid)),
      ends_(2 * shapes.size()),
      phases_(shapes.size()) {
  pair_ends(slack);
  carry_phases(slack);
}

Joints::Joints(const Model& model) : Joints(model.shapes, model.slack, placed_shapes(model)) {}

void Joints::pair_ends(std::span<const Vec3> slack) {
  std::vector<Bounds> places(ends_.size());
  parallel_for(shapes_.size(), [&](std::size_t shape) {
    const auto rims = rims_of(shapes_[shape]);
    for (std::size_t end = 0; end < 2; ++end) {
      if (!rims[end]) continue;
      places[2 * shape + end] = Bounds::around(
          rims[end]->frame.origin, play_of(*rims[end], slack, static_cast<Index>(shape)));
    }
  });
  const BoxTree tree(places);
  for (Index end = 0; end < ends_.size(); ++end) {
    if (places[end].empty() || ends_[end].partner != no_index) continue;
    const Rim mine = rim(end);
    std::pair<double, Index> best{mine.radius, no_index};
    tree.for_each_meeting(places[end], [&](Index other) {
      if (other / 2 == end / 2 || ends_[other].partner != no_index ||
          !places[end].meets(places[other]))
        return;
      const Rim theirs = rim(other);
      const bool face_each_other =
          (dot(mine.frame.z, theirs.frame.z) > 0) == (end % 2 != other % 2);
      const double play = (places[end].diagonal() + places[other].diagonal()) / 2;
      // Far from the origin the place of a rim is vague, but its radius and heading are not.
      if (face_each_other &&
          std::abs(mine.radius - theirs.radius) <= std::min(play, mine.radius / 1000) &&
          length(cross(mine.frame.z, theirs.frame.z)) <= std::min(play / mine.radius, 0.01))
        best = std::min(best, {mismatch(mine, theirs), other});
    });
    if (best.second == no_index) continue;
    ends_[end].partner = best.second;
    ends_[best.second].partner = end;
  }
}

void Joints::carry_phases(std::span<const Vec3> slack) {
  std::vector<bool> has_phase(shapes_.size());
  const auto follow_run = [&](Index end) {
    for (Index next = ends_[end].partner; next != no_index;
         end = next ^ 1U, next = ends_[end].partner) {
      if (has_phase[next / 2]) {
        choose_borrower(end, next);
        return;
      }
      has_phase[next / 2] = true;
      const Vec3 corner = rim(end).frame.spun(phases_[end / 2]).x;
      const Rim own = rim(next);
      // Every ring has a corner in each quarter turn.
      const double phase = std::remainder(
          std::atan2(dot(corner, own.frame.y), dot(corner, own.frame.x)), full_turn / 4);
      const double negligible = std::min(1e-4, length(play_of(own, slack, next / 2)) / own.radius);
      phases_[next / 2] = std::abs(phase) <= negligible ? 0 : phase;
      choose_borrower(end, next);
    }
  };
  const auto start_runs_at = [&](const auto& is_start) {
    for (Index shape = 0; shape < shapes_.size(); ++shape) {
      if (!is_start(shape)) continue;
      has_phase[shape] = true;
      follow_run(2 * shape);
      follow_run(2 * shape + 1);
    }
  };
  const auto is_bend = [&](Index shape) { return std::holds_alternative<Bend>(shapes_[shape]); };
  const auto is_fixed = [&](Index shape) {
    return is_rigid_[shape] || (is_bend(shape) && give_of(shapes_[shape]) == 0);
  };
  for (Index shape = 0; shape < shapes_.size(); ++shape) has_phase[shape] = is_fixed(shape);
  start_runs_at(is_fixed);
  // A bend with corners in its own plane is like every other of its size.
  start_runs_at([&](Index shape) { return !has_phase[shape] && is_bend(shape); });
  start_runs_at([&](Index shape) { return !has_phase[shape]; });
}

void Joints::choose_borrower(Index end, Index other) {
  if (is_sealed(end / 2, end % 2) || is_cut_by_its_axis(shapes_[end / 2]) ||
      is_cut_by_its_axis(shapes_[other / 2]))
    return;
  const double gap = mismatch(rim(end), rim(other));
  const auto aptness = [&](Index candidate) {
    const double give = give_of(shapes_[candidate / 2]);
    return std::tuple{give > gap, !is_rigid_[candidate / 2], give, candidate};
  };
  const auto [is_able, is_free, give, borrower] = std::max(aptness(end), aptness(other));
  ends_[borrower].borrows = is_able;
}

Fit Joints::fit(Index shape) const {
  Fit result{phases_[shape]};
  for (Index end = 0; end < 2; ++end) {
    const auto [partner, borrows] = ends_[2 * shape + end];
    result.ends[end].is_joined = partner != no_index || is_rigid_[shape];
    if (!borrows) continue;
    const Rim theirs = rim(partner);
    result.ends[end].borrowed = Rim{theirs.frame.spun(phases_[partner / 2]), theirs.radius};
  }
  return result;
}

bool Joints::is_sealed(Index shape, std::size_t end) const {
  const auto [partner, borrows] = ends_[2 * std::size_t{shape} + end];
  return partner != no_index && (borrows || ends_[partner].borrows);
}

std::array<Index, 2> Joints::sealed_to(Index shape) const {
  const auto at = [&](Index end) {
    return is_sealed(shape, end) ? ends_[2 * shape + end].partner / 2 : no_index;
  };
  return {at(0), at(1)};
}

}  // namespace deckmesh
