#include "kernel/analytic/analytic.h"
#include "kernel/analytic/section.h"
#include "kernel/analytic/sheet_surface.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

/// How far the ellipsoid with these half-axes reaches along each world axis.
Vec3 reach_of(const Vec3& a, const Vec3& b, const Vec3& c = {}) {
  return {length({a.x, b.x, c.x}), length({a.y, b.y, c.y}), length({a.z, b.z, c.z})};
}

Bounds disc_bounds(const Frame& frame, double height, double radius_x, double radius_y) {
  return Bounds::around(frame.to_world({0, 0, height}),
                        reach_of(radius_x * frame.x, radius_y * frame.y));
}

Bounds hull(Bounds a, const Bounds& b) {
  a.include(b);
  return a;
}

Bounds own_bounds(const Bend& bend) {
  const double outer = bend.bend_radius + bend.radius;
  const double inner = std::max(0.0, bend.bend_radius - bend.radius);
  Bounds result;
  for (int quarters = 0; quarters <= 4; ++quarters) {
    const double angle = std::min(bend.angle, quarters * full_turn / 4);
    for (const double reach : {inner, outer}) {
      const Vec3 at{bend.bend_radius - reach * std::cos(angle), 0, reach * std::sin(angle)};
      result.include(Bounds::around(at, {0, bend.radius, 0}));
    }
  }
  return result;
}

Bounds own_bounds(const Dish& dish) {
  const double width = dish.cut <= 0 ? dish.radius : rim_radius(dish);
  return {{-width, -width, dish.cut}, {width, width, dish.radius}};
}

Bounds own_bounds(const Sweep& sweep) {
  Bounds result = bounds_of(*sweep.section);
  const Vec3 middle = result.centre();
  const Vec3 half = 0.5 * (result.high - result.low);
  result.low.z = dot(sweep.start_slope, middle) - dot(absolute(sweep.start_slope), half);
  result.high.z =
      sweep.length + dot(sweep.end_slope, middle) + dot(absolute(sweep.end_slope), half);
  return result;
}

}  // namespace

Bounds bounds_in(const Frame& frame, const Bounds& local) {
  if (local.empty()) return local;
  const Vec3 half = 0.5 * (local.high - local.low);
  return Bounds::around(
      frame.to_world(local.centre()),
      absolute(half.x * frame.x) + absolute(half.y * frame.y) + absolute(half.z * frame.z));
}

Bounds bounds_of(const Shape& shape) {
  return std::visit(
      Overloaded{
          [](const Box& box) { return bounds_in(box.frame, Bounds::around({}, box.half_size)); },
          [](const Ellipsoid& ellipsoid) {
            const Frame& frame = ellipsoid.frame;
            const Vec3& radii = ellipsoid.radii;
            return Bounds::around(
                frame.origin, reach_of(radii.x * frame.x, radii.y * frame.y, radii.z * frame.z));
          },
          [](const Cylinder& cylinder) {
            const auto& [frame, x, y, length] = cylinder;
            return hull(disc_bounds(frame, -length / 2, x, y),
                        disc_bounds(frame, length / 2, x, y));
          },
          [](const Cone& cone) {
            const auto& [frame, start, end, length] = cone;
            return hull(disc_bounds(frame, -length / 2, start, start),
                        disc_bounds(frame, length / 2, end, end));
          },
          [](const Tetrahedron& tetrahedron) { return Bounds::of(tetrahedron.corners); },
          [](const HalfSpace& half_space) {
            Bounds result = Bounds::everything();
            const int axis = dominant_axis(half_space.normal);
            if (half_space.normal == unit_vector(axis)) result.high[axis] = half_space.offset;
            if (half_space.normal == -unit_vector(axis)) result.low[axis] = -half_space.offset;
            return result;
          },
          [](const Polyhedron& polyhedron) { return bounds_of(polyhedron.mesh); },
          [](const Parallelepiped& block) {
            const auto& [a, b, c] = block.edges;
            return Bounds::around(block.corner + 0.5 * (a + b + c),
                                  0.5 * (absolute(a) + absolute(b) + absolute(c)));
          },
          [](const Revolution& revolution) {
            Bounds result;
            for (const Revolution::Corner& corner : revolution.profile) {
              result.include(
                  disc_bounds(revolution.frame, corner.height, corner.radius, corner.radius));
            }
            return result;
          },
          [](const Sheet& sheet) { return sheet.surface->bounds_behind(); },
          [](const EccentricCone& cone) {
            Frame shifted = cone.frame;
            shifted.origin = cone.frame.to_world({cone.offset, 0, 0});
            return hull(disc_bounds(cone.frame, 0, cone.start_radius, cone.start_radius),
                        disc_bounds(shifted, cone.length, cone.end_radius, cone.end_radius));
          },
          [](const FaceSet& set) { return bounds_in(set.frame, set.faces->bounds()); },
          [](const auto& other) { return bounds_in(other.frame, own_bounds(other)); }},
      shape);
}

Vec3 round_middle_of(const Bounds& bounds) {
  if (bounds.diagonal() == 0) return {};
  const double decimals = 1 - std::floor(std::log10(bounds.diagonal()));
  const double power = std::pow(10.0, std::abs(decimals));
  Vec3 middle = bounds.centre();
  for (int axis = 0; axis < 3; ++axis)
    middle[axis] = 0.0 + (decimals > 0 ? std::round(middle[axis] * power) / power
                                       : std::round(middle[axis] / power) * power);
  return middle;
}

}  // namespace deckmesh
