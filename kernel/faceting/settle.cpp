#include "kernel/faceting/settle.h"

#include <tuple>

#include "kernel/analytic/analytic.h"
#include "kernel/faceting/coincidences.h"

namespace deckmesh {
namespace {

/// No direction is turned further than this, however small and distant its shape.
constexpr double largest_turn = 1e-8;

/// Axis point, direction, place of the apex and slope: what cones with one surface share.
using ConeSurface = std::tuple<Vec3, Vec3, double, double>;

class Settler {
 public:
  SettledShape settle(const Shape& shape, const Bounds& extent) {
    size_ = extent.magnitude();
    if (size_ < smallest_size) return {};
    centre_ = extent.centre();
    turn_ = std::min(largest_turn, noise * std::max(1.0, size_ / extent.diagonal()));
    return std::visit([this](const auto& kind) { return this->settle(kind); }, shape);
  }

  /// To be called for each cone once all shapes are settled.
  void widen(SettledCone& cone) const { cone.ring = widest_rings_.at(surfaces_.at(cone)); }

 private:
  bool is_noise(double length) const { return length <= 2 * noise * size_; }
  double radius(double value) { return radii_.settle(value, size_); }
  Vec3 direction(const Vec3& unit) { return directions_.settle(unit, turn_); }

  double position(const Vec3& along, const Vec3& point) {
    return positions_[along].settle(dot(along, point), size_);
  }

  Vec3 point(const Vec3& p) {
    return {position(unit_vector(0), p), position(unit_vector(1), p), position(unit_vector(2), p)};
  }

  /// `points`, if given, define the plane exactly unless it is known already.
  Flat flat(const Vec3& normal, const Vec3& on_plane,
            std::optional<std::array<Vec3, 3>> points = {}) {
    const Vec3 along = direction(normal);
    const double offset = position(along, on_plane);
    const bool flipped = dot(along, normal) < 0;
    const bool equation_is_better =
        along == unit_vector(dominant_axis(along)) || length(cross(normal, along)) > noise;
    if (equation_is_better) points.reset();
    if (points && flipped) std::swap((*points)[0], (*points)[1]);
    return {along, offset, planes_.try_emplace({along, offset}, points).first->second, flipped};
  }

  /// The planes at the lower and upper end of a shape, as seen along its settled direction.
  std::pair<Flat, Flat> ends(const Vec3& centre, const Vec3& along, double length) {
    const Vec3 up = normalized(along);
    return {flat(-up, centre - length / 2 * up), flat(up, centre + length / 2 * up)};
  }

  /// A circle about the axis through `centre`, the same wherever on the axis that is.
  Ring circle(const Vec3& centre, const Vec3& along, double circle_radius) {
    const Frame frame = frame_along(along);
    const Vec3 foot = position(frame.x, centre) * frame.x + position(frame.y, centre) * frame.y;
    return {foot, frame.x, frame.y, circle_radius, circle_radius};
  }

  SettledShape settle(const HalfSpace& half_space) {
    const auto& [normal, offset] = half_space;
    const Vec3 nearest = centre_ + (offset - dot(normal, centre_)) * normal;
    return flat(normal, nearest);
  }

  SettledShape settle(const Box& box) {
    const Vec3& half = box.half_size;
    if (is_noise(2 * std::min({half.x, half.y, half.z}))) return {};
    const auto side = [&](int axis, double sign) {
      const Vec3 normal = sign * box.frame.axis(axis);
      return flat(normal, box.frame.origin + half[axis] * normal);
    };
    return SettledBlock{
        {side(0, 1), side(1, 1), side(0, -1), side(1, -1)}, side(2, -1), side(2, 1)};
  }

  SettledShape settle(const Tetrahedron& tetrahedron) {
    Vec3 a = point(tetrahedron.corners[0]);
    Vec3 b = point(tetrahedron.corners[1]);
    const Vec3 c = point(tetrahedron.corners[2]);
    const Vec3 d = point(tetrahedron.corners[3]);
    const double six_volumes = dot(cross(b - a, c - a), d - a);
    if (six_volumes < 0) std::swap(a, b);
    const double two_areas = length(cross(b - a, c - a)) + length(cross(b - a, d - a)) +
                             length(cross(c - b, d - b)) + length(cross(a - c, d - c));
    if (two_areas == 0 || is_noise(std::abs(six_volumes) / two_areas / 2)) return {};
    const auto side = [&](const Vec3& p, const Vec3& q, const Vec3& r) {
      return flat(normalized(cross(q - p, r - p)), p, std::array{p, q, r});
    };
    return SettledBlock{{side(a, b, d), side(b, c, d), side(c, a, d)}, side(a, c, b), {}};
  }

  SettledShape settle(const Cylinder& cylinder) {
    const Frame& frame = cylinder.frame;
    if (is_noise(std::min({cylinder.radius_x, cylinder.radius_y, cylinder.length}))) return {};
    const Vec3 along = direction(frame.z);
    const double radius_x = radius(cylinder.radius_x);
    const double radius_y = radius(cylinder.radius_y);
    Ring ring = circle(frame.origin, along, std::max(radius_x, radius_y));
    if (radius_x != radius_y) {
      ring.u = normalized(direction(radius_x > radius_y ? frame.x : frame.y));
      ring.v = normalized(cross(along, ring.u));
      ring.radius_v = std::min(radius_x, radius_y);
    }
    const auto [bottom, top] = ends(frame.origin, along, cylinder.length);
    return SettledCylinder{ring, along, bottom, top};
  }

  SettledShape settle(const Cone& cone) {
    const double wide = radius(std::max(cone.start_radius, cone.end_radius));
    const double narrow = radius(std::min(cone.start_radius, cone.end_radius));
    if (is_noise(std::min(wide, cone.length))) return {};
    if (is_noise(wide - narrow)) return settle(Cylinder{cone.frame, wide, wide, cone.length});

    const Vec3 along = direction(cone.frame.z);
    const bool upward = (dot(along, cone.frame.z) > 0) == (cone.start_radius > cone.end_radius);
    const auto [bottom, top] = ends(cone.frame.origin, along, cone.length);
    const double wide_at = (upward ? bottom : top).offset;
    const double narrow_at = (upward ? top : bottom).offset;
    double apex_at = wide_at + (narrow_at - wide_at) * (wide / (wide - narrow));
    apex_at = positions_[along].settle(apex_at, std::max(size_, std::abs(apex_at)));

    Ring ring = circle(cone.frame.origin, along, wide);
    const Vec3 foot = ring.centre;
    const auto on_axis = [&](double at) { return foot + at / dot(along, along) * along; };
    ring.centre = on_axis(wide_at);
    SettledCone result{ring, on_axis(apex_at), upward, bottom, top};
    if (is_noise(narrow) || apex_at == narrow_at) (upward ? result.top : result.bottom).reset();

    const double slope = wide / (apex_at - wide_at);
    const ConeSurface surface{foot, along, apex_at, slopes_.settle(slope, std::abs(slope))};
    surfaces_.emplace(result, surface);
    Ring& widest = widest_rings_[surface];
    if (wide > widest.radius_u) widest = ring;
    return result;
  }

  SettledShape settle(const Ellipsoid& ellipsoid) {
    const Vec3& given = ellipsoid.radii;
    if (is_noise(std::min({given.x, given.y, given.z}))) return {};
    std::array<std::pair<double, Vec3>, 3> axes;
    for (int i = 0; i < 3; ++i) axes[i] = {radius(given[i]), ellipsoid.frame.axis(i)};
    std::ranges::sort(axes);
    if (axes[1].first / axes[0].first > axes[2].first / axes[1].first) std::swap(axes[0], axes[2]);
    const Vec3 radii{axes[0].first, axes[1].first, axes[2].first};

    // Where radii are equal, the axes that the deck gave say nothing about the surface.
    Frame frame = radii.x == radii.z ? Frame{} : frame_along(direction(axes[2].second));
    if (radii.x != radii.y) {
      frame.x = normalized(direction(axes[0].second));
      frame.y = cross(frame.z, frame.x);
    }
    return SettledEllipsoid{point(ellipsoid.frame.origin), {frame.x, frame.y, frame.z}, radii};
  }

  SettledShape settle(const Polyhedron& polyhedron) {
    SettledMesh result{polyhedron.mesh.vertices, polyhedron.mesh.triangles,
                       polyhedron.mesh.finishes};
    for (Vec3& vertex : result.vertices) vertex = point(vertex);
    return result;
  }

  SettledShape settle(const Parallelepiped& block) {
    if (dot(cross(block.edges[0], block.edges[1]), block.edges[2]) <= 0) return {};
    const auto sides = sides_of(block);
    for (std::size_t i = 0; i < 6; i += 2) {
      if (is_noise(sides[i].offset + sides[i + 1].offset)) return {};
    }
    const auto side = [&](std::size_t i) { return std::get<Flat>(settle(sides[i])); };
    return SettledBlock{{side(1), side(3), side(0), side(2)}, side(4), side(5)};
  }

  SettledShape settle(const Revolution& revolution) {
    const Frame& frame = revolution.frame;
    const Vec3 along = direction(frame.z);
    SettledRevolution result{circle(frame.origin, along, 1), along, {}};
    auto& profile = result.profile;
    for (const Revolution::Corner& corner : revolution.profile) {
      profile.emplace_back(radius(corner.radius),
                           position(along, frame.to_world({0, 0, corner.height})),
                           corner.starts_end);
    }
    double area = 0;
    for (std::size_t i = 0; i < profile.size(); ++i) {
      const auto& [r0, z0, is_end] = profile[i];
      const auto& [r1, z1, next_is_end] = profile[(i + 1) % profile.size()];
      area += (r0 + r1) * (z1 - z0);
    }
    if (area == 0) return {};
    if (area < 0) {
      const auto forward = profile;
      for (std::size_t i = 0; i < profile.size(); ++i) {
        std::get<bool>(profile[(i + 1) % profile.size()]) = std::get<bool>(forward[i]);
      }
      std::reverse(profile.begin(), profile.end());
    }
    return result;
  }

  template <class Other>
  static SettledShape settle(const Other& /*shape*/) {
    throw std::logic_error("this shape must become a polyhedron before it is settled");
  }

  KnownDirections directions_;
  KnownValues radii_;
  KnownValues slopes_;
  std::map<Vec3, KnownValues> positions_;
  std::map<std::pair<Vec3, double>, std::optional<std::array<Vec3, 3>>> planes_;
  std::map<SettledCone, ConeSurface> surfaces_;
  std::map<ConeSurface, Ring> widest_rings_;

  // Of the shape in hand.
  double size_ = 0;
  double turn_ = 0;
  Vec3 centre_;
};

}  // namespace

std::vector<SettledShape> settle(std::span<const Shape> shapes, std::span<const Bounds> extents) {
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (!extents[i].empty()) order.emplace_back(extents[i].magnitude(), i);
  }
  std::ranges::sort(order);

  Settler settler;
  std::vector<SettledShape> result(shapes.size());
  for (const auto& [size, i] : order) result[i] = settler.settle(shapes[i], extents[i]);
  for (SettledShape& shape : result) {
    if (auto* cone = std::get_if<SettledCone>(&shape)) settler.widen(*cone);
  }
  return result;
}

}  // namespace deckmesh
