#include "kernel/analytic/analytic.h"

#include <numbers>

#include "kernel/analytic/section.h"
#include "kernel/analytic/sheet_surface.h"
#include "kernel/geometry/angles.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

constexpr double far_outside = Bounds::infinity;

// Each `excess` is negative inside the shape and, close to its surface, about the distance to it.

double excess(const Box& box, const Vec3& point) {
  if (std::min({box.half_size.x, box.half_size.y, box.half_size.z}) == 0) return far_outside;
  const Vec3 beyond = absolute(box.frame.to_local(point)) - box.half_size;
  return std::max({beyond.x, beyond.y, beyond.z});
}

double excess_over_radii(const Vec3& local, const Vec3& radii) {
  if (std::min({radii.x, radii.y, radii.z}) == 0) return far_outside;
  const Vec3 scaled{local.x / radii.x, local.y / radii.y, local.z / radii.z};
  const double level = length(scaled);
  const double slope = length({scaled.x / radii.x, scaled.y / radii.y, scaled.z / radii.z});
  return slope == 0 ? -far_outside : (level - 1) * level / slope;
}

double excess(const Ellipsoid& ellipsoid, const Vec3& point) {
  return excess_over_radii(ellipsoid.frame.to_local(point), ellipsoid.radii);
}

/// The same for a wall between two flat ends, which count as inside.
double excess_between_ends(double wall, double height, double length, const Vec3& point) {
  if (std::abs(height) - length / 2 > noise * magnitude(point)) return far_outside;
  return wall;
}

double excess(const Cylinder& cylinder, const Vec3& point) {
  if (cylinder.length == 0) return far_outside;
  const Vec3 local = cylinder.frame.to_local(point);
  return excess_between_ends(
      excess_over_radii({local.x, local.y, 0}, {cylinder.radius_x, cylinder.radius_y, 1}), local.z,
      cylinder.length, point);
}

double excess(const Cone& cone, const Vec3& point) {
  if (cone.length == 0 || cone.start_radius + cone.end_radius == 0) return far_outside;
  const Vec3 local = cone.frame.to_local(point);
  const double slope = (cone.end_radius - cone.start_radius) / cone.length;
  const double radius = (cone.start_radius + cone.end_radius) / 2 + slope * local.z;
  return excess_between_ends((length({local.x, local.y, 0}) - radius) / length({1, slope, 0}),
                             local.z, cone.length, point);
}

double excess(const Tetrahedron& tetrahedron, const Vec3& point) {
  const auto& corners = tetrahedron.corners;
  double result = -far_outside;
  for (std::size_t i = 0; i < 4; ++i) {
    const Vec3& base = corners[(i + 1) % 4];
    const Vec3 normal = cross(corners[(i + 2) % 4] - base, corners[(i + 3) % 4] - base);
    const double inward = dot(normal, corners[i] - base);
    if (inward == 0) return far_outside;
    result = std::max(result, dot(normal, point - base) / std::copysign(length(normal), -inward));
  }
  return result;
}

double excess(const HalfSpace& half_space, const Vec3& point) {
  return height_over(half_space, point);
}

/// Counts windings by solid angle, which no edge or vertex in line with the point can upset.
double excess(const Polyhedron& polyhedron, const Vec3& point) {
  double angle = 0;
  for (const Triangle& triangle : polyhedron.mesh.triangles) {
    angle += solid_angle(polyhedron.mesh.corners(triangle), point);
  }
  if (std::isnan(angle)) return 0;
  return angle > 2 * std::numbers::pi ? -far_outside : far_outside;
}

double excess(const Parallelepiped& block, const Vec3& point) {
  if (dot(cross(block.edges[0], block.edges[1]), block.edges[2]) <= 0) return far_outside;
  double result = -far_outside;
  for (const HalfSpace& side : sides_of(block)) result = std::max(result, excess(side, point));
  return result;
}

double excess(const Revolution& revolution, const Vec3& point) {
  const Vec3 local = revolution.frame.to_local(point);
  const Vec3 at{length({local.x, local.y, 0}), local.z, 0};
  const auto& profile = revolution.profile;
  bool is_inside = false;
  bool is_on_end = false;
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const Revolution::Corner& next = profile[(i + 1) % profile.size()];
    const Vec3 a{profile[i].radius, profile[i].height, 0};
    const Vec3 b{next.radius, next.height, 0};
    if (a.x == 0 && b.x == 0) continue;
    if (length(nearest_on_segment(at, a, b) - at) <= noise * magnitude(point)) {
      if (!profile[i].starts_end) return 0;
      is_on_end = true;
    }
    if ((a.y <= at.y) != (b.y <= at.y) && std::lerp(a.x, b.x, (at.y - a.y) / (b.y - a.y)) > at.x) {
      is_inside = !is_inside;
    }
  }
  return is_inside || is_on_end ? -far_outside : far_outside;
}

double excess(const Sheet& sheet, const Vec3& point) {
  return sheet.surface->signed_distance(point);
}

double excess(const Bend& bend, const Vec3& point) {
  const Vec3 local = bend.frame.to_local(point);
  const double outward = bend.bend_radius - local.x;
  const double from_axis = length({outward, local.z, 0});
  const double wall = length({from_axis - bend.bend_radius, local.y, 0}) - bend.radius;
  if (bend.angle >= full_turn) return wall;
  const double off_middle =
      std::remainder(std::atan2(local.z, outward) - bend.angle / 2, full_turn);
  return std::max(wall, (std::abs(off_middle) - bend.angle / 2) * from_axis);
}

double excess(const Dish& dish, const Vec3& point) {
  const Vec3 local = dish.frame.to_local(point);
  return std::max(length(local) - dish.radius, dish.cut - local.z);
}

double excess(const EccentricCone& cone, const Vec3& point) {
  const Vec3 local = cone.frame.to_local(point);
  const double share = local.z / cone.length;
  return std::max({length({local.x - share * cone.offset, local.y, 0}) -
                       std::lerp(cone.start_radius, cone.end_radius, share),
                   -local.z, local.z - cone.length});
}

double excess(const Sweep& sweep, const Vec3& point) {
  const Vec3 local = sweep.frame.to_local(point);
  const double ends = std::max(dot(sweep.start_slope, local) - local.z,
                               local.z - sweep.length - dot(sweep.end_slope, local));
  return std::max(ends, signed_distance(*sweep.section, {local.x, local.y, 0}));
}

double excess(const FaceSet& set, const Vec3& point) {
  const Side side = set.faces->side_of(set.frame.to_local(point));
  if (side == Side::on) return 0;
  return side == Side::inside ? -far_outside : far_outside;
}

// Each `clearance` is negative inside the shape, and no larger than the distance to its surface.

double clearance_over_radii(const Vec3& local, const Vec3& radii) {
  const double least = std::min({radii.x, radii.y, radii.z});
  if (least == 0) return far_outside;
  return (length({local.x / radii.x, local.y / radii.y, local.z / radii.z}) - 1) * least;
}

double clearance(const Ellipsoid& ellipsoid, const Vec3& point) {
  return clearance_over_radii(ellipsoid.frame.to_local(point), ellipsoid.radii);
}

double clearance(const Cylinder& cylinder, const Vec3& point) {
  const Vec3 local = cylinder.frame.to_local(point);
  const Vec3 radii{cylinder.radius_x, cylinder.radius_y, cylinder.radius_y};
  return std::max(clearance_over_radii({local.x, local.y, 0}, radii),
                  std::abs(local.z) - cylinder.length / 2);
}

double clearance(const Cone& cone, const Vec3& point) {
  const double beyond_ends = std::abs(cone.frame.to_local(point).z) - cone.length / 2;
  return beyond_ends > 0 ? beyond_ends : std::max(beyond_ends, excess(cone, point));
}

double clearance(const Sheet& sheet, const Vec3& point) {
  return sheet.surface->clearance(point);
}

template <class Kind>
double clearance(const Kind& kind, const Vec3& point) {
  constexpr bool is_distance = std::is_same_v<Kind, Box> || std::is_same_v<Kind, HalfSpace> ||
                               std::is_same_v<Kind, Tetrahedron> ||
                               std::is_same_v<Kind, Parallelepiped> || std::is_same_v<Kind, Dish>;
  return is_distance ? excess(kind, point) : 0;
}

}  // namespace

Side side_of(const Shape& shape, const Vec3& point) {
  const double distance = std::visit([&](const auto& kind) { return excess(kind, point); }, shape);
  if (std::abs(distance) <= noise * magnitude(point)) return Side::on;
  return distance < 0 ? Side::inside : Side::outside;
}

Side side_of_ball(const Shape& shape, const Vec3& centre, double radius) {
  const double distance =
      std::visit([&](const auto& kind) { return clearance(kind, centre); }, shape);
  if (!(std::abs(distance) > radius + 1000 * noise * (magnitude(centre) + radius))) return Side::on;
  return distance < 0 ? Side::inside : Side::outside;
}

bool is_curved(const Shape& shape) {
  if (const auto* sweep = std::get_if<Sweep>(&shape)) {
    return std::ranges::any_of(*sweep->section, [](const std::vector<Stroke>& outline) {
      return std::ranges::count(outline, Stroke::Kind::line, &Stroke::kind) != std::ssize(outline);
    });
  }
  return holds_one_of<Ellipsoid, Cylinder, Cone, Revolution, Bend, Dish, EccentricCone>(shape);
}

bool is_convex_solid(const Shape& shape) {
  return holds_one_of<Box, Ellipsoid, Cylinder, Cone, Tetrahedron, Parallelepiped>(shape);
}

double rim_radius(const Dish& dish) {
  return std::sqrt((dish.radius - dish.cut) * (dish.radius + dish.cut));
}

}  // namespace deckmesh
