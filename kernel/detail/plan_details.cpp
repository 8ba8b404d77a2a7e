// How a plan becomes the detail of each shape; declared in plan.h.

#include "kernel/detail/plan.h"
#include "kernel/detail/refined_sphere.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

/// A family is the members that matches link. They are divided once, for the needs of all.
class Plan::Drafter {
 public:
  explicit Drafter(const Plan& plan)
      : plan_(plan),
        members_(plan.members_),
        spokes_(members_.size()),
        spheres_(members_.size()),
        flush_with_(members_.size()) {
    DisjointSets families(members_.size());
    DisjointSets flush(members_.size());
    for (const Link& link : plan.links_) {
      families.join(link.first, link.second);
      if (link.is_flush) flush.join(link.first, link.second);
    }
    families_.resize(members_.size());
    for (Index member = 0; member < members_.size(); ++member) {
      families_[families.find(member)].push_back(member);
      flush_with_[member] = flush.find(member);
    }
    std::erase(families_, std::vector<Index>{});
  }

  std::vector<Detail> run(std::size_t count) {
    // Balls take the spokes of their girdles.
    for (const bool for_balls : {false, true}) {
      parallel_for_in_order(families_.size(), [&](std::size_t i) {
        const Member& first = members_[families_[i][0]];
        if (for_balls != (first.face->layout == Layout::ball && !first.axis)) return;
        for_balls ? draft_spheres(families_[i]) : draft_spokes(families_[i]);
      });
    }
    std::vector<Detail> result(count);
    for (Index i = 0; i < members_.size(); ++i) {
      const Member& member = members_[i];
      if (member.axis) continue;
      Detail& detail = result[member.face->shape];
      detail.refinement = member.refinement;
      detail.sphere = spheres_[i];
      if (spokes_[i]) detail.spokes[member.face->division] = *spokes_[i];
      for (const Focus& focus : member.rows) detail.foci.emplace(member.face->division, focus);
    }
    return result;
  }

 private:
  using Layout = TrueFace::Layout;
  using Family = std::vector<Index>;

  const Member& leader_of(const Family& family) const {
    return members_[std::ranges::max(family, {}, [&](Index i) {
      return std::pair{!members_[i].axis, members_[i].face->radius};
    })];
  }

  double refinement_of(const Family& family) const {
    return members_[std::ranges::max(family, {}, [&](Index i) { return members_[i].refinement; })]
        .refinement;
  }

  bool is_ordinary(const Family& family) const {
    return std::ranges::all_of(family, [&](Index i) {
      const Member& member = members_[i];
      return member.foci.empty() && !member.needs_match &&
             member.refinement == members_[family[0]].refinement;
    });
  }

  /// Whether so little of a face with many facets is in the zone that the rest is best left coarse.
  bool outgrows_zone(const TrueFace& face, double facet_count) const {
    return facet_count > 20'000 && face.radius > 2 * plan_.zone_.diagonal();
  }

  /// Only the pushes of those that are flush with `member` are kept.
  std::vector<Focus> foci_for(Index member, const Family& family) const {
    std::vector<Focus> foci;
    for (const Index other : family) {
      for (Focus focus : members_[other].foci) {
        if (flush_with_[other] != flush_with_[member]) focus.push = 0;
        foci.push_back(focus);
      }
    }
    return foci;
  }

  void draft_spokes(const Family& family) {
    const Member& leader = leader_of(family);
    const TrueFace& face = *leader.face;
    const Fineness fineness = plan_.fineness_.refined(refinement_of(family));
    double step = 90;
    for (const Index i : family) {
      // Rows, and the rings of a plant, take their share of the tolerance.
      const double share = members_[i].face->layout == Layout::ruled ? 0.75 : 0.25;
      step = std::min(
          step,
          fineness.with_tolerance(share * fineness.tolerance).widest_arc(members_[i].face->radius));
    }
    const bool is_cropped =
        family.size() == 1 && face.layout == Layout::ruled && outgrows_zone(face, 100 * 360 / step);
    if (face.layout == Layout::profile || (is_ordinary(family) && !is_cropped)) return;

    const Frame frame = leader.axis ? frame_along(*leader.axis) : face.frame;
    const double stretch = leader.axis ? 1 : face.radii.x / face.radii.y;
    std::vector<double> ordinary;
    for (const CirclePoint& point : whole_circle(divide_quarter(
             is_cropped ? std::min(fineness.angle, 45.0) : step, fineness.angle, stretch, stretch)))
      ordinary.push_back(azimuth_of({point.cos, point.sin, 0}));
    std::vector<Focus> foci = foci_for(family[0], family);
    for (Focus& focus : foci)
      focus = {{dot(focus.point, frame.x), dot(focus.point, frame.y), 0},
               focus.sag,
               focus.spread,
               focus.pin,
               0,
               focus.is_touch};
    const std::vector<Stop> stops = divide_circle(ordinary, foci, [&](double from, double to) {
      return is_cropped && to - from > step && reaches_zone(face, from, to);
    });
    for (const Index member : family) {
      Spokes& spokes = spokes_[member].emplace(Spokes{frame, stops});
      for (const Focus& focus : foci_for(member, family)) push_spoke(spokes, focus);
    }
  }

  static void push_spoke(Spokes& spokes, const Focus& focus) {
    if (focus.push == 0) return;
    std::vector<Stop>& stops = spokes.stops;
    const double angle =
        azimuth_of({dot(focus.point, spokes.frame.x), dot(focus.point, spokes.frame.y), 0});
    const auto from = [&](double start, std::size_t i) {
      return std::abs(radians(std::remainder(stops[i % stops.size()].angle - start, 360)));
    };
    for (std::size_t i = 0; i < stops.size(); ++i) {
      // The polygon must stay convex.
      const double room = std::min(from(angle, i + 1), from(angle, i + stops.size() - 1));
      if (from(angle, i) < 1e-9 && std::abs(focus.push) < room * room / 4)
        stops[i].push = focus.push;
    }
  }

  /// Whether the strip of a ruled face between two spokes may.
  bool reaches_zone(const TrueFace& face, double from, double to) const {
    const Vec3 round = face.round_of(plan_.zone_.centre());
    const Vec3 local{dot(round, face.frame.x), dot(round, face.frame.y), 0};
    const double reach =
        plan_.zone_.diagonal() / std::min(1.0, face.radii.y) * (1 + std::abs(face.lean));
    return reach >= length(local) ||
           std::abs(std::remainder(azimuth_of(local) - (from + to) / 2, 360)) <=
               (to - from) / 2 + degrees(std::asin(reach / length(local)));
  }

  std::vector<Girdle> girdles_for(Index member, const Family& family) const {
    std::vector<Girdle> girdles;
    for (const Index ball : family) {
      for (const Index girdle : plan_.members_of_[members_[ball].face->shape][0]) {
        const std::optional<Spokes>& spokes = spokes_[girdle];
        for (Focus focus : members_[girdle].rows) {
          if (flush_with_[ball] != flush_with_[member]) focus.push = 0;
          if (spokes) girdles.push_back({*spokes, focus});
        }
      }
    }
    return girdles;
  }

  void draft_spheres(const Family& family) {
    const TrueFace& face = *leader_of(family).face;
    const Fineness fineness = plan_.fineness_.refined(refinement_of(family));
    const std::vector<Girdle> girdles = girdles_for(family[0], family);
    const bool is_cropped = outgrows_zone(face, likely_facet_count(face.radii, fineness));
    if (is_ordinary(family) && girdles.empty() && !is_cropped) return;
    // The others of the family cross the zone at other directions.
    const Vec3 toward_zone = face.round_of(face.surface.foot_of(plan_.zone_.centre()));
    double stray = 0;
    for (const Index i : family)
      stray = std::max(
          stray, length(members_[i].face->point_of(toward_zone) - face.point_of(toward_zone)));
    const auto sphere = std::make_shared<const UnitSphere>(
        refined_sphere(face, fineness, foci_for(family[0], family), girdles,
                       is_cropped ? std::optional(plan_.zone_.padded(stray)) : std::nullopt));
    for (const Index member : family) {
      std::vector<Focus> pushes = foci_for(member, family);
      const std::vector<Girdle> own = girdles_for(member, family);
      for (const auto& [spokes, focus] : own) add_pushes_on(spokes, focus, pushes);
      std::erase_if(pushes, [](const Focus& focus) { return focus.push == 0; });
      spheres_[member] =
          pushes.empty() ? sphere : std::make_shared<const UnitSphere>(pushed(*sphere, pushes));
    }
  }

  /// Of the corners of a girdle.
  static void add_pushes_on(const Spokes& spokes, const Focus& girdle, std::vector<Focus>& pushes) {
    const Frame& frame = spokes.frame;
    const double radius = length(cross(girdle.point, frame.z));
    for (const auto& [angle, push] : spokes.stops) {
      pushes.push_back(
          {.point = frame.turn({radius * cos_degrees(angle), radius * sin_degrees(angle),
                                dot(girdle.point, frame.z)}),
           .push = girdle.push != 0 ? girdle.push : push * radius * radius});
    }
  }

  const Plan& plan_;
  const std::vector<Member>& members_;
  std::vector<Family> families_;
  // By member.
  std::vector<std::optional<Spokes>> spokes_;
  std::vector<std::shared_ptr<const UnitSphere>> spheres_;
  std::vector<Index> flush_with_;
};

std::vector<Detail> Plan::details(std::size_t count) const {
  return Drafter(*this).run(count);
}

}  // namespace deckmesh
