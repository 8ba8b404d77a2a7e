#include "kernel/analytic/analytic.h"
#include "kernel/analytic/convex.h"
#include "kernel/analytic/entities.h"
#include "kernel/analytic/section.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

using Walls = std::vector<ConvexWall>;

/// With its outward normal given in the frame, through a point given there too.
HalfSpace plane_in(const Frame& frame, const Vec3& normal, const Vec3& point) {
  const Vec3 unit = frame.turn(normalized(normal));
  return {unit, dot(unit, frame.to_world(point))};
}

template <class Sides>
Walls as_walls(const Sides& sides) {
  return {sides.begin(), sides.end()};
}

Walls between_ends(const ConvexWall& wall, const Frame& frame, double length) {
  return {wall, plane_in(frame, {0, 0, -1}, {0, 0, -length / 2}),
          plane_in(frame, {0, 0, 1}, {0, 0, length / 2})};
}

Walls box_in(const Frame& frame, const Bounds& local) {
  return as_walls(sides_of(Box{frame.place({local.centre()}), 0.5 * (local.high - local.low)}));
}

/// Each short stretch lies between its end planes, in a straight tube a little wider than the bend.
std::vector<Walls> cover_of_bend(const Bend& bend) {
  const int count = static_cast<int>(std::ceil(degrees(bend.angle) / 7.5));
  const double step = bend.angle / count;
  const double bulge = (bend.bend_radius + bend.radius) * (1 - std::cos(step / 2));
  const auto section = [&](double angle) { return section_of(bend, angle).frame; };
  std::vector<Walls> result;
  for (int i = 0; i < count; ++i) {
    const double radius = bend.radius + bulge / 2;
    result.push_back(
        {Cylinder{section((i + 0.5) * step).place({{bulge / 2, 0, 0}}), radius, radius, 0},
         plane_in(section(i * step), {0, 0, -1}, {}),
         plane_in(section((i + 1) * step), {0, 0, 1}, {})});
  }
  return result;
}

}  // namespace

std::optional<Walls> walls_of(const Shape& shape) {
  using Result = std::optional<Walls>;
  return std::visit(
      Overloaded{
          [](const HalfSpace& plane) -> Result { return Walls{plane}; },
          [](const Box& box) -> Result { return as_walls(sides_of(box)); },
          [](const Parallelepiped& block) -> Result { return as_walls(sides_of(block)); },
          [](const Ellipsoid& ball) -> Result { return Walls{ball}; },
          [](const Cylinder& tube) -> Result {
            return between_ends(tube, tube.frame, tube.length);
          },
          [](const Cone& cone) -> Result {
            if (cone.start_radius != cone.end_radius)
              return between_ends(cone, cone.frame, cone.length);
            return walls_of(Cylinder{cone.frame, cone.end_radius, cone.end_radius, cone.length});
          },
          [](const Dish& dish) -> Result {
            return Walls{Ellipsoid{dish.frame, {dish.radius, dish.radius, dish.radius}},
                         plane_in(dish.frame, {0, 0, -1}, {0, 0, dish.cut})};
          },
          [](const Tetrahedron& tetrahedron) -> Result {
            const auto& at = tetrahedron.corners;
            Walls walls;
            for (std::size_t i = 0; i < 4; ++i) {
              const Vec3& base = at[(i + 1) % 4];
              const Vec3 normal = cross(at[(i + 2) % 4] - base, at[(i + 3) % 4] - base);
              walls.emplace_back(
                  plane_in({}, dot(normal, at[i] - base) > 0 ? -normal : normal, base));
            }
            return walls;
          },
          [](const auto& /*other*/) -> Result { return std::nullopt; }},
      shape);
}

std::vector<Walls> cover_of(const Shape& shape) {
  if (std::optional<Walls> walls = walls_of(shape)) return {std::move(*walls)};
  if (const auto* bend = std::get_if<Bend>(&shape)) return cover_of_bend(*bend);
  if (const auto* set = std::get_if<FaceSet>(&shape))
    return {box_in(set->frame, set->faces->bounds())};
  const auto* sweep = std::get_if<Sweep>(&shape);
  if (sweep == nullptr) return {box_in({}, bounds_of(shape))};
  // A section may be tidied by the rounding of its numbers before it is written.
  const Bounds section = bounds_of(*sweep->section);
  Walls walls = box_in(sweep->frame, section.padded(2e-5 * section.magnitude()));
  walls[4] = plane_in(sweep->frame, sweep->start_slope - Vec3{0, 0, 1}, {});
  walls[5] = plane_in(sweep->frame, Vec3{0, 0, 1} - sweep->end_slope, {0, 0, sweep->length});
  return {walls};
}

}  // namespace deckmesh
