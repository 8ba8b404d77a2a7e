#include "kernel/analytic/entities.h"

#include <stdexcept>

#include "kernel/analytic/analytic.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

/// `Result` is a frame that is as constant as the shape.
template <class Result, class AnyShape>
Result& frame_in(AnyShape& entity) {
  return std::visit(
      [](auto& kind) -> Result& {
        if constexpr (requires { kind.frame; }) return kind.frame;
        throw std::logic_error("this shape is no entity");
      },
      entity);
}

}  // namespace

bool is_entity(const Shape& shape) {
  if (const auto* cylinder = std::get_if<Cylinder>(&shape))
    return cylinder->radius_x == cylinder->radius_y;
  return holds_one_of<Box, Ellipsoid, Cone, Bend, Dish, EccentricCone, Sweep, FaceSet>(shape);
}

const Frame& frame_of(const Shape& entity) {
  return frame_in<const Frame>(entity);
}

Shape in_frame(Shape entity, const Frame& frame) {
  frame_in<Frame>(entity) = frame;
  return entity;
}

Shape placed(const Shape& entity, const Frame& frame) {
  return in_frame(entity, frame.place(frame_of(entity)));
}

std::vector<Index> entities_of(const Region& object) {
  std::vector<Index> result;
  object.expression.for_each_shape([&](Index shape) { result.push_back(shape); });
  return result;
}

std::array<Rim, 2> ends_of(const Shape& shape) {
  using Ends = std::array<Rim, 2>;
  const auto centred = [](const Frame& frame, double length, double start, double end) {
    return Ends{
        {{shifted(frame, {0, 0, -length / 2}), start}, {shifted(frame, {0, 0, length / 2}), end}}};
  };
  return std::visit(
      Overloaded{[&](const Cylinder& tube) {
                   return centred(tube.frame, tube.length, tube.radius_x, tube.radius_x);
                 },
                 [&](const Cone& cone) {
                   return centred(cone.frame, cone.length, cone.start_radius, cone.end_radius);
                 },
                 [](const EccentricCone& cone) {
                   return Ends{
                       {{cone.frame, cone.start_radius},
                        {shifted(cone.frame, {cone.offset, 0, cone.length}), cone.end_radius}}};
                 },
                 [](const Dish& dish) {
                   return Ends{{{shifted(dish.frame, {0, 0, dish.cut}), rim_radius(dish)},
                                {shifted(dish.frame, {0, 0, dish.radius}), 0}}};
                 },
                 [](const Bend& bend) {
                   return bend.angle >= full_turn
                              ? Ends{}
                              : Ends{section_of(bend, 0), section_of(bend, bend.angle)};
                 },
                 [](const auto& /*other*/) { return Ends{}; }},
      shape);
}

Rim section_of(const Bend& bend, double angle) {
  const double sine = sin_degrees(degrees(angle));
  const double cosine = cos_degrees(degrees(angle));
  return {bend.frame.place({bend.bend_radius * Vec3{1 - cosine, 0, sine},
                            {cosine, 0, -sine},
                            {0, 1, 0},
                            {sine, 0, cosine}}),
          bend.radius};
}

std::array<std::optional<Rim>, 2> rims_of(const Shape& shape) {
  const std::array<Rim, 2> ends = ends_of(shape);
  std::array<std::optional<Rim>, 2> result;
  for (std::size_t i = 0; i < 2; ++i) {
    if (ends[i].radius > 0) result[i] = ends[i];
  }
  return result;
}

}  // namespace deckmesh
