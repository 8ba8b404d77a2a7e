
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/crossings.h"
#include "kernel/rounding/facet_groups.h"
#include "kernel/rounding/flatten.h"
#include "kernel/rounding/nearest_features.h"
#include "kernel/rounding/repairs.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

constexpr int most_rounds = 150;
/// Repairs grow twice as coarse in this many rounds, so that what does not settle is merged away.
constexpr double rounds_to_double = 6;

/// Two facets that cross, or a flat one twice.
using Fault = std::pair<Index, Index>;

class Untangler {
 public:
  Untangler(Partition& partition, Grid& grid, FacetEditor& editor, std::vector<Index>& watched)
      : partition_(partition),
        facets_(partition.facets),
        grid_(grid),
        editor_(editor),
        watched_(watched),
        states_(facets_.size()) {}

  std::optional<Index> run() {
    if (partition_.is_crowded.empty()) partition_.is_crowded.resize(facets_.size(), 1);
    watched_ = indices_of(std::exchange(partition_.is_crowded, {}));
    for (const Index facet : watched_) states_[facet] = State::settled;
    const std::size_t most_facets = 4 * facets_.size() + 1000;
    take_changes();
    watch_around_changes();
    for (const Index facet : changed_) states_[facet] = State::settled;
    changed_.clear();
    const FacetGroups settled(partition_, watched_, grid_.largest_coordinate());
    std::vector<Fault> faults = find_all_faults(settled);
    for (int round = 0;; ++round) {
      if (faults.empty()) return std::nullopt;
      if (round == most_rounds || facets_.size() > most_facets) return faults.front().first;
      faults = find_faults(repair(faults, round), settled);
      if (faults.empty()) faults = find_faults(watch_around_changes(), settled);
    }
  }

 private:
  /// A settled facet is still as it was when the first tree was built.
  enum class State : unsigned char { unwatched, settled, changed };

  Bounds box_of(Index facet) const { return deckmesh::box_of(partition_, facets_[facet]); }

  void note_change(Index facet) {
    if (states_[facet] == State::unwatched) watched_.push_back(facet);
    if (states_[facet] != State::changed) changed_.push_back(facet);
    states_[facet] = State::changed;
  }

  /// The facets that the editor has changed since the last call.
  std::span<const Index> take_changes() {
    states_.resize(facets_.size());
    const auto changes = std::span(editor_.changes()).subspan(seen_);
    for (const Index facet : changes) note_change(facet);
    seen_ += changes.size();
    return changes;
  }

  /// A facet that has changed may have come close to one that was clear of all others.
  std::vector<Index> watch_around_changes() {
    if (changed_.empty() || watched_.size() == facets_.size()) return {};
    std::vector<CloseCall> changed;
    for (const Index facet : changed_) {
      if (editor_.is_gone(facet)) continue;
      changed.push_back(CloseCall::around(grid_.corners(facets_[facet].corners),
                                          0x1p-40 * box_of(facet).magnitude()));
    }
    std::vector<char> is_near(facets_.size());
    for (const Index facet : watched_) is_near[facet] = 1;
    editor_.runs().mark_meeting(changed, is_near);
    for (const Index facet : watched_) is_near[facet] = 0;
    std::vector<Index> result = indices_of(is_near);
    for (const Index facet : result) note_change(facet);
    return result;
  }

  bool is_flat(Index facet) const {
    const Triangle& corners = facets_[facet].corners;
    return !grid_.is_plainly_fat(corners) &&
           least_height(grid_.corners(corners)) <=
               std::min({grid_.flat_height(corners[0]), grid_.flat_height(corners[1]),
                         grid_.flat_height(corners[2])});
  }

  /// Facets that coincide are left to `relabel`, and a flat one is a fault by itself.
  bool do_cross(Index first, Index second) const {
    const Triangle& a = facets_[first].corners;
    const Triangle& b = facets_[second].corners;
    return !are_plainly_apart(partition_.vertices, a, b) && !std::ranges::is_permutation(a, b) &&
           !is_flat(first) && !is_flat(second) && triangles_cross(partition_.vertices, a, b);
  }

  /// At most one for each facet, in order.
  std::vector<Fault> find_all_faults(const FacetGroups& all) const {
    std::vector<Fault> faults;
    std::mutex mutex;
    all.for_each_close_pair([&](Index a, Index b) {
      if (!do_cross(a, b)) return;
      const std::lock_guard lock(mutex);
      faults.emplace_back(std::max(a, b), std::min(a, b));
    });
    for (const Index i : indices_where(watched_.size(), [&](Index k) {
           return !editor_.is_gone(watched_[k]) && is_flat(watched_[k]);
         }))
      faults.emplace_back(watched_[i], watched_[i]);
    std::ranges::sort(faults);
    const auto same_facet = [](const Fault& a, const Fault& b) { return a.first == b.first; };
    faults.erase(std::unique(faults.begin(), faults.end(), same_facet), faults.end());
    return faults;
  }

  /// The same for some of them, once others have changed.
  std::vector<Fault> find_faults(const std::vector<Index>& pending,
                                 const FacetGroups& settled) const {
    const FacetGroups changed(partition_, changed_, grid_.largest_coordinate());
    std::vector<Index> culprits(pending.size(), no_index);
    parallel_for(pending.size(), [&](std::size_t i) {
      const Index facet = pending[i];
      if (editor_.is_gone(facet)) return;
      if (is_flat(facet)) culprits[i] = facet;
      for (const FacetGroups* others : {&settled, &changed}) {
        others->for_each_meeting(box_of(facet), [&](Index other) {
          if (culprits[i] != no_index || editor_.is_gone(other)) return;
          if (others == &settled && states_[other] != State::settled) return;
          if (do_cross(facet, other)) culprits[i] = other;
        });
      }
    });
    std::vector<Fault> faults;
    for (std::size_t i = 0; i < pending.size(); ++i) {
      if (culprits[i] != no_index) faults.emplace_back(pending[i], culprits[i]);
    }
    return faults;
  }

  /// Returns the facets to look at again.
  std::vector<Index> repair(const std::vector<Fault>& faults, int round) {
    const double coarseness = std::exp2(round / rounds_to_double);
    const bool may_be_stuck = round >= 15 && round % 3 == 0;
    std::vector<Index> again;
    std::vector<bool> is_stale(facets_.size());
    for (const auto& [first, second] : faults) {
      again.push_back(first);
      if (is_stale[first] || is_stale[second] || editor_.is_gone(first) || editor_.is_gone(second))
        continue;
      if (!may_be_stuck || !is_flat(second) || !lift(second, coarseness))
        join(is_flat(second) ? second : first, second, coarseness);
      for (const Index facet : take_changes()) {
        again.push_back(facet);
        if (facet < is_stale.size()) is_stale[facet] = true;
      }
    }
    std::ranges::sort(again);
    again.erase(std::unique(again.begin(), again.end()), again.end());
    return again;
  }

  /// Two flat facets can hand their common edge back and forth for ever. This raises the top of
  /// one.
  bool lift(Index facet, double coarseness) {
    const Triangle at = facets_[facet].corners;
    const int top = widest_corner(grid_.corners(at));
    const Vec3 point = grid_[at[top]];
    const Vec3& from = grid_[at[(top + 1) % 3]];
    const Vec3& to = grid_[at[(top + 2) % 3]];
    if (from == to) return false;
    const Vec3 up = point - nearest_on_segment(point, from, to);
    const double step =
        std::min(coarseness * grid_.smallest_length(at[top]) / 4, grid_.reach_at(at[top]));
    const Index lifted = grid_.add(
        point + step * (up == Vec3{} ? frame_along(to - from).x : normalized(up)), at[top]);
    if (!grid_.allow_move(at[top], lifted)) return false;
    editor_.merge(at[top], lifted);
    return true;
  }

  /// The simplest join wins unless it is clearly the furthest, as it keeps new slivers from
  /// forming.
  void join(Index first, Index second, double coarseness) {
    const Index any = facets_[first].corners[0];
    const double reach = grid_.reach_at(any);
    if (flatten(partition_, grid_, editor_, first, second,
                std::min(reach / 2, coarseness * grid_.smallest_length(any))))
      return;
    const NearestFeatures near(grid_, facets_[first].corners, facets_[second].corners);
    const double nearest = std::min({near.corners.distance, near.corner_and_edge.distance,
                                     near.corner_and_face.distance, near.edges.distance});
    if (nearest > reach) return;
    const double scale = std::max(nearest, coarseness * grid_.smallest_length(any) / 2);
    if (near.corners.distance <= std::min(2 * reach, 2 * scale)) {
      const auto [target, vertex] = std::minmax(near.corners.vertices[0], near.corners.vertices[1]);
      if (grid_.allow_move(vertex, target)) return editor_.merge(vertex, target);
      if (grid_.allow_move(target, vertex)) return editor_.merge(target, vertex);
    }
    if (const auto& [distance, at, middle] = near.corner_and_edge;
        distance <= std::min(reach, 1.4 * scale)) {
      editor_.split(at[1], at[2], at[0]);
    } else if (near.corner_and_face.distance <= std::min(reach, scale)) {
      editor_.split_facet(near.corner_and_face.vertices[1] == 0 ? first : second,
                          near.corner_and_face.vertices[0]);
    } else if (near.edges.distance <= reach) {
      const auto [a, b, c, d] = near.edges.vertices;
      const Index crossing = grid_.add(near.edges.middle, a);
      editor_.split(a, b, crossing);
      editor_.split(c, d, crossing);
    }
  }

  Partition& partition_;
  std::vector<Facet>& facets_;
  Grid& grid_;
  FacetEditor& editor_;
  std::vector<Index>& watched_;
  std::vector<State> states_;
  std::vector<Index> changed_;
  std::size_t seen_ = 0;
};

}  // namespace

std::optional<Index> untangle(Partition& partition, Grid& grid, FacetEditor& editor,
                              std::vector<Index>& watched) {
  return Untangler(partition, grid, editor, watched).run();
}

}  // namespace deckmesh
