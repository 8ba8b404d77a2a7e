#include "kernel/brep/network.h"

#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "kernel/brep/curves.h"
#include "kernel/brep/march.h"
#include "kernel/brep/track.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/buckets.h"

namespace deckmesh::brep {
namespace {

class NetworkBuilder {
 public:
  NetworkBuilder(const Boundary& boundary, const AreaMap& map, const Tolerances& tolerances)
      : boundary_(boundary),
        map_(map),
        tolerances_(tolerances),
        found_(stretches_of(boundary, map, tolerances)),
        network_{found_.corners} {}

  Network build() {
    std::vector<const Stretch*> order;
    order.reserve(found_.stretches.size());
    for (const Stretch& stretch : found_.stretches) order.push_back(&stretch);
    // The longest tell their curves best.
    const auto straight =
        std::stable_partition(order.begin(), order.end(),
                              [](const Stretch* stretch) { return stretch->surfaces.has_value(); });
    std::stable_sort(order.begin(), straight, [](const Stretch* a, const Stretch* b) {
      return Bounds::of(a->points).diagonal() > Bounds::of(b->points).diagonal();
    });
    find_common_tracks({order.begin(), straight});
    for (const Stretch* stretch : order) add(*stretch);
    for (const auto& [ends, uses] : straight_) add_straight(ends, uses);
    find_stops();
    const std::vector<int> edges_at = count_edges();
    for (const Track& track : tracks_) add_edges_of(track, edges_at);
    join_twin_edges();
    return std::move(network_);
  }

 private:
  Index surface_of(const Use& use) const { return map_.areas[use.area].surface; }

  /// Its ends may be further off than the other points.
  static std::span<const Vec3> inner_points(const Stretch& stretch) {
    const std::span<const Vec3> points = stretch.points;
    return points.size() > 4 ? points.subspan(1, points.size() - 2) : points;
  }

  Index track_under(std::span<const Vec3> points, const Uses& uses,
                    bool is_straight = false) const {
    for (const Use& use : uses) {
      const auto known = tracks_on_.find(surface_of(use));
      if (known == tracks_on_.end()) continue;
      for (const Index track : known->second) {
        if (!(is_straight && tracks_[track].is_closed()) &&
            lies_on(tracks_[track].conic, points, tolerances_.merge))
          return track;
      }
    }
    return no_index;
  }

  /// A known one, or else a new one, or `no_index` if the points lie on no conic.
  Index track_for(std::span<const Vec3> points, const Stretch& stretch) {
    const Uses& uses = stretch.uses;
    Index track = track_under(points, uses);
    if (track == no_index) {
      const double tolerance = std::min(tolerances_.fit, 100 * tolerances_.rounding);
      const double largest = 1e5 * tolerances_.size;
      std::optional<Curve> conic = conic_through(points, tolerance, largest);
      if (!conic && stretch.is_touch) conic = conic_through(points, tolerances_.merge, largest);
      if (!conic) return no_index;
      track = static_cast<Index>(tracks_.size());
      tracks_.push_back({*conic});
    }
    for (const Use& use : uses) {
      std::vector<Index>& known = tracks_on_[surface_of(use)];
      if (std::ranges::count(known, track) == 0) known.push_back(track);
    }
    return track;
  }

  /// Many short stretches between the same surfaces tell a curve that none would tell alone.
  void find_common_tracks(std::span<const Stretch* const> stretches) {
    std::map<std::pair<Index, Index>, std::vector<const Stretch*>> between;
    for (const Stretch* stretch : stretches)
      between[std::minmax({surface_of(stretch->uses.front()), surface_of(stretch->uses.back())})]
          .push_back(stretch);
    for (const auto& [surfaces, group] : between) {
      if (group.size() < 3) continue;
      std::vector<Vec3> points;
      for (const Stretch* stretch : group)
        points.insert(points.end(), inner_points(*stretch).begin(), inner_points(*stretch).end());
      if (Bounds::of(points).diagonal() > Bounds::of(stretches[0]->points).diagonal() / 1e4)
        track_for(points, *group[0]);
    }
  }

  void add(const Stretch& stretch) {
    const Index track = stretch.surfaces ? track_for(inner_points(stretch), stretch)
                                         : track_under(stretch.points, stretch.uses, true);
    if (track != no_index) {
      tracks_[track].stretches.push_back(&stretch);
    } else if (!stretch.surfaces || is_nearly_straight(stretch)) {
      const auto [from, to] = stretch.ends;
      if (from != to) add_uses(straight_[std::minmax(from, to)], stretch.uses, from > to);
    } else {
      add_spline(stretch);
    }
  }

  bool is_nearly_straight(const Stretch& stretch) const {
    const std::vector<Vec3>& points = stretch.points;
    return std::ranges::all_of(points, [&](const Vec3& point) {
      return length(nearest_on_segment(point, points.front(), points.back()) - point) <=
             tolerances_.fit;
    });
  }

  void add_spline(const Stretch& stretch) {
    Spline spline = spline_along(stretch, tolerances_);
    std::array<Index, 2> ends = stretch.ends;
    if (ends[0] == no_index) {
      ends.fill(static_cast<Index>(network_.vertices.size()));
      network_.vertices.push_back(spline.poles.front());
    }
    const double last = spline.knots.back();
    add_edge({std::move(spline), {0, last}, ends}, stretch.uses);
  }

  void add_straight(const std::pair<Index, Index>& ends, const Uses& uses) {
    const Vec3& start = network_.vertices[ends.first];
    const Vec3 step = network_.vertices[ends.second] - start;
    add_edge({Line{start, normalized(step)}, {0, length(step)}, {ends.first, ends.second}}, uses);
  }

  void add_edge(Edge edge, const Uses& uses) {
    if (uses.empty()) return;
    network_.edges.push_back(std::move(edge));
    network_.uses.push_back(uses);
  }

  /// A hole may touch an outline with one of its corners, where the facets leave a gap.
  void find_stops() {
    const Buckets<Index> corners_of(map_.areas.size(), [&](auto add) {
      for (const Stretch& stretch : found_.stretches) {
        for (const Use& use : stretch.uses) {
          if (stretch.ends[0] != no_index) add(use.area, stretch.ends[use.is_reversed ? 1 : 0]);
        }
      }
    });
    for (Track& track : tracks_) {
      std::set<Index> areas;
      for (const Stretch* stretch : track.stretches) {
        for (const Use& use : stretch->uses) areas.insert(use.area);
      }
      std::vector<Index> touching;
      for (const Index area : areas) {
        std::ranges::copy_if(corners_of[area], std::back_inserter(touching), [&](Index corner) {
          return lies_on(track.conic, {&network_.vertices[corner], 1}, tolerances_.merge);
        });
      }
      track.find_stops(network_.vertices, std::move(touching));
    }
  }

  /// The two sides of a sliver may have been put on different curves.
  void join_twin_edges() {
    const auto middle_of = [](const Edge& edge) {
      return point_at(edge.curve.value(), std::midpoint(edge.range[0], edge.range[1]));
    };
    Network all = std::exchange(network_, {});
    std::multimap<std::pair<Index, Index>, std::size_t> between;
    for (std::size_t i = 0; i < all.edges.size(); ++i) {
      const auto [from, to] = all.edges[i].vertices;
      const auto [first, end] = between.equal_range(std::minmax(from, to));
      const auto twin = std::find_if(first, end, [&](const auto& entry) {
        return length(middle_of(all.edges[entry.second]) - middle_of(all.edges[i])) <=
               2 * tolerances_.merge;
      });
      if (twin != end) {
        add_uses(all.uses[twin->second], std::exchange(all.uses[i], {}),
                 all.edges[twin->second].vertices[0] != from);
      } else if (from != to) {
        between.emplace(std::minmax(from, to), i);
      }
    }
    network_.vertices = std::move(all.vertices);
    for (std::size_t i = 0; i < all.edges.size(); ++i)
      add_edge(std::move(all.edges[i]), all.uses[i]);
  }

  /// By vertex. A pole counts as one more, since no edge may pass through it.
  std::vector<int> count_edges() const {
    std::vector<int> counts(network_.vertices.size());
    for (const Edge& edge : network_.edges) {
      for (const Index vertex : edge.vertices) ++counts[vertex];
    }
    for (const Track& track : tracks_) {
      for (std::size_t i = 0; i < track.stops.size(); ++i) {
        const Track::Stop& stop = track.stops[i];
        if (stop.uses.empty() || stop.corner == no_index) continue;
        ++counts[stop.corner];
        ++counts[track.stops[(i + 1) % track.stops.size()].corner];
        for (const Use& use : stop.uses)
          counts[stop.corner] += is_pole(boundary_.surfaces[surface_of(use)],
                                         network_.vertices[stop.corner], tolerances_.merge)
                                     ? 1
                                     : 0;
      }
    }
    return counts;
  }

  void add_edges_of(const Track& track, std::span<const int> edges_at) {
    std::vector<const Track::Stop*> ends;
    for (std::size_t i = 0; i < track.stops.size(); ++i) {
      if (!track.passes(i, edges_at)) ends.push_back(&track.stops[i]);
    }
    if (ends.empty()) add_edge({track.conic, {0, full_turn}}, track.stops[0].uses);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const Track::Stop& to = *ends[(i + 1) % ends.size()];
      add_edge({track.conic,
                {ends[i]->parameter, to.parameter + (i + 1 == ends.size() ? full_turn : 0)},
                {ends[i]->corner, to.corner}},
               ends[i]->uses);
    }
  }

  const Boundary& boundary_;
  const AreaMap& map_;
  const Tolerances& tolerances_;
  Stretches found_;
  Network network_;
  std::vector<Track> tracks_;
  /// By surface.
  std::map<Index, std::vector<Index>> tracks_on_;
  /// The edges that are on no track, by their ends.
  std::map<std::pair<Index, Index>, Uses> straight_;
};

}  // namespace

Network network_of(const Boundary& boundary, const AreaMap& map, const Tolerances& tolerances) {
  return NetworkBuilder(boundary, map, tolerances).build();
}

}  // namespace deckmesh::brep
