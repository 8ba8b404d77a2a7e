#include "kernel/detail/refined_sphere.h"

#include "kernel/detail/sphere_hull.h"
#include "kernel/geometry/angles.h"

namespace deckmesh {
namespace {

double squared(const Vec3& a) {
  return dot(a, a);
}

/// The rings around a girdle, which alone may have corners between the first and the last.
struct Belt {
  const Girdle* girdle;
  double latitude;
  std::vector<Stop> rings;

  explicit Belt(const Girdle& given) : girdle(&given) {
    const auto& [spokes, focus] = given;
    double step = spokes.stops.front().angle + 360 - spokes.stops.back().angle;
    for (std::size_t i = 1; i < spokes.stops.size(); ++i)
      step = std::max(step, spokes.stops[i].angle - spokes.stops[i - 1].angle);
    latitude = latitude_of(focus.point);
    // Where the gap opens slowly, unmatched corners must stay further off.
    const int steps = static_cast<int>(std::min(6.0, std::ceil(std::sqrt(0.15 / focus.spread))));
    Focus in_profile = focus.scaled({cos_degrees(latitude), sin_degrees(latitude), 0}, 1);
    in_profile.pin = Bounds::infinity;
    rings = divide_arc(even_angles(latitude - steps * step, latitude + steps * step, 2 * steps),
                       {&in_profile, 1});
  }

  double latitude_of(const Vec3& point) const {
    const Vec3& axis = girdle->spokes.frame.z;
    return degrees(std::atan2(dot(point, axis), length(cross(point, axis))));
  }
  bool covers(const Vec3& point) const {
    const double at = latitude_of(point);
    return at > rings.front().angle && at < rings.back().angle && std::abs(at) < 89;
  }
};

class SphereRefiner {
 public:
  SphereRefiner(const TrueFace& ball, const Fineness& fineness, std::span<const Focus> foci,
                std::span<const Girdle> girdles, const std::optional<Bounds>& zone)
      : ball_(ball),
        fineness_(fineness),
        foci_(foci.begin(), foci.end()),
        zone_(zone),
        belts_(girdles.begin(), girdles.end()),
        is_from_scratch_(zone || !girdles.empty() || std::ranges::any_of(foci, &Focus::is_touch)),
        hull_(is_from_scratch_ ? octahedron() : ordinary()) {
    std::ranges::stable_sort(foci_, {}, [](const Focus& focus) {
      return std::pair{!focus.is_touch, focus.pin};
    });
  }

  UnitSphere run() {
    for (const Belt& belt : belts_) add_ring(belt, belt.latitude);
    for (const Focus& focus : foci_) {
      if (std::isfinite(focus.pin) && !is_in_a_belt(focus.point))
        add_unless_near(focus.point, 2 * focus.pin);
    }
    for (const Belt& belt : belts_) {
      for (const Stop& ring : belt.rings) {
        if (std::abs(ring.angle - belt.latitude) > 1e-9) add_ring(belt, ring.angle);
      }
    }
    // Past this the foci are given up. The rules then say where the facets leave them in doubt.
    const double most_for_foci =
        600'000 + (zone_ ? 0 : 10 * likely_facet_count(ball_.radii, fineness_));
    for (Index facet = 0; facet < hull_.facet_count(); ++facet) {
      if (facet > most_for_foci) foci_.clear();
      if (hull_.is_gone(facet)) continue;
      const std::array<Vec3, 3> at = hull_.corners(facet);
      const Vec3 middle = normalized(cross(at[1] - at[0], at[2] - at[0]));
      if (!is_coarse(at, middle)) continue;
      check_facet_count(hull_.facet_count() / 3.0);
      if (!is_in_a_belt(middle)) hull_.add(middle, facet);
    }
    return hull_.mesh();
  }

 private:
  UnitSphere ordinary() const {
    // The odd radius goes last, as when it is settled.
    std::array<int, 3> order{0, 1, 2};
    const Vec3& radii = ball_.radii;
    std::ranges::stable_sort(order, {}, [&](int axis) { return radii[axis]; });
    if (radii[order[1]] / radii[order[0]] > radii[order[2]] / radii[order[1]])
      std::swap(order[0], order[2]);
    const Vec3& x = ball_.frame.axis(order[0]);
    const Vec3& z = ball_.frame.axis(order[2]);
    return turned(facet_unit_sphere({radii[order[0]], radii[order[1]], radii[order[2]]}, fineness_),
                  is_sphere(ball_) ? Frame{} : Frame{{}, x, cross(z, x), z});
  }

  /// With its corners clear of the belts, if it can be turned so.
  UnitSphere octahedron() const {
    const UnitSphere plain = facet_unit_sphere({1, 1, 1}, {Bounds::infinity, 90});
    UnitSphere result;
    for (int i = 1; i <= 200; ++i) {
      result = turned(
          plain, frame_along({std::sin(1.7 * i), std::sin(2.9 * i), std::cos(4.3 * i)}).spun(i));
      if (std::ranges::none_of(result.vertices,
                               [&](const Vec3& vertex) { return is_in_a_belt(vertex); }))
        break;
    }
    return result;
  }

  static UnitSphere turned(UnitSphere sphere, const Frame& frame) {
    for (Vec3& vertex : sphere.vertices) vertex = frame.turn(vertex);
    return sphere;
  }

  bool is_in_a_belt(const Vec3& point) const {
    return std::ranges::any_of(belts_, [&](const Belt& belt) { return belt.covers(point); });
  }

  void add_unless_near(const Vec3& point, double distance_squared) {
    const Index facet = hull_.facet_under(point);
    if (std::ranges::none_of(hull_.corners(facet), [&](const Vec3& corner) {
          return squared(corner - point) < distance_squared;
        }))
      hull_.add(point, facet);
  }

  void add_ring(const Belt& belt, double latitude) {
    if (std::abs(latitude) > 89) return;
    const Spokes& spokes = belt.girdle->spokes;
    for (const Stop& stop : spokes.stops) {
      const Vec3 point = spokes.frame.turn({cos_degrees(latitude) * cos_degrees(stop.angle),
                                            cos_degrees(latitude) * sin_degrees(stop.angle),
                                            sin_degrees(latitude)});
      // Where belts cross, each keeps the corners that are nearer to its own girdle.
      const auto is_nearer = [&](const Belt& other) {
        return other.covers(point) &&
               std::abs(other.latitude_of(point) - other.latitude) + 1e-9 <
                   std::abs(latitude - belt.latitude) &&
               length(cross(other.girdle->spokes.frame.z, spokes.frame.z)) > 1e-9;
      };
      if (std::ranges::none_of(belts_, is_nearer)) add_unless_near(point, 1e-13);
    }
  }

  /// `middle` is the point of the sphere that lies furthest from the facet's plane.
  bool is_coarse(const std::array<Vec3, 3>& at, const Vec3& middle) const {
    const double reach_squared = squared(middle - at[0]);
    const auto is_too_near = [&](const Focus& focus) {
      return reach_squared > focus.widest_square(squared(middle - focus.point));
    };
    if (std::ranges::any_of(foci_, is_too_near)) return true;

    // A new corner can leave a facet a little wider than the ordinary ones were.
    const Vec3 normal = gradient_at(middle);
    const double sag = reach_squared / 2 / length(normal);
    if (sag > fineness_.tolerance && (!zone_ || reaches_zone(at, middle, sag))) return true;
    if (!is_from_scratch_) return false;
    const double least_cosine = cos_degrees(std::min(fineness_.angle, 90.0) / 2);
    return std::ranges::any_of(at, [&](const Vec3& corner) {
      const Vec3 own = gradient_at(corner);
      return dot(own, normal) < least_cosine * length(own) * length(normal);
    });
  }

  bool reaches_zone(const std::array<Vec3, 3>& at, const Vec3& middle, double sag) const {
    Bounds box;
    for (const Vec3& point : {at[0], at[1], at[2], middle}) box.include(ball_.point_of(point));
    return zone_->meets(box.padded(sag));
  }

  /// Along the normal of the ellipsoid, in its frame.
  Vec3 gradient_at(const Vec3& round) const {
    const Frame& frame = ball_.frame;
    return {dot(round, frame.x) / ball_.radii.x, dot(round, frame.y) / ball_.radii.y,
            dot(round, frame.z) / ball_.radii.z};
  }

  const TrueFace& ball_;
  const Fineness& fineness_;
  std::vector<Focus> foci_;
  const std::optional<Bounds>& zone_;
  std::vector<Belt> belts_;
  /// If not, it starts from the ordinary facets, whose corners cannot make way for others.
  bool is_from_scratch_;
  SphereHull hull_;
};

}  // namespace

UnitSphere refined_sphere(const TrueFace& ball, const Fineness& fineness,
                          std::span<const Focus> foci, std::span<const Girdle> girdles,
                          const std::optional<Bounds>& zone) {
  return SphereRefiner(ball, fineness, foci, girdles, zone).run();
}

UnitSphere pushed(UnitSphere sphere, std::span<const Focus> foci) {
  for (Vec3& vertex : sphere.vertices) {
    const auto here = std::ranges::find_if(
        foci, [&](const Focus& focus) { return magnitude(vertex - focus.point) < 1e-9; });
    if (here != foci.end()) vertex = (1 + here->push) * vertex;
  }
  return sphere;
}

}  // namespace deckmesh
