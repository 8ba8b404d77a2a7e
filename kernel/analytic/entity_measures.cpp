#include "kernel/analytic/entity_measures.h"

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entities.h"
#include "kernel/analytic/spans.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

using std::numbers::pi;

double reach_of(const Rim& rim, const Vec3& direction) {
  return dot(direction, rim.frame.origin) + rim.radius * length(cross(direction, rim.frame.z));
}

double reach_of(const Section& section, const Vec3& direction) {
  double reach = -Bounds::infinity;
  for (std::size_t i = 0; !section.empty() && i < section.front().size(); ++i)
    reach = std::max(reach, span_of(section.front(), i).reach({direction.x, direction.y, 0}));
  return reach;
}

/// By Pappus's rule, for the part of the disc that is on this side of the axis.
double volume_of(const Bend& bend) {
  const auto& [frame, bend_radius, radius, angle] = bend;
  const double cut = std::min(bend_radius, radius);
  const double half_chord = std::sqrt((radius - cut) * (radius + cut));
  const double area = radius * radius * std::acos(-cut / radius) + cut * half_chord;
  return std::min(angle, full_turn) * (bend_radius * area + 2 * std::pow(half_chord, 3) / 3);
}

std::optional<double> volume_of(const Sweep& sweep) {
  const Vec3 tilt = sweep.end_slope - sweep.start_slope;
  if (reach_of(*sweep.section, -tilt) > sweep.length * (1 + 1e-9)) return std::nullopt;
  double volume = 0;
  for (const std::vector<Stroke>& outline : *sweep.section) {
    Vec3 moments;
    for (std::size_t i = 0; i < outline.size(); ++i)
      moments = moments + span_of(outline, i).moments();
    const double within =
        std::abs(tilt.x * moments.x + tilt.y * moments.y + sweep.length * moments.z);
    volume += &outline == &sweep.section->front() ? within : -within;
  }
  return volume;
}

}  // namespace

std::optional<double> volume_of_entity(const Shape& entity) {
  using Result = std::optional<double>;
  const auto frustum = [](const auto& cone) -> Result {
    const double a = cone.start_radius;
    const double b = cone.end_radius;
    return pi * cone.length * (a * a + a * b + b * b) / 3;
  };
  return std::visit(Overloaded{[](const Box& box) -> Result {
                                 return 8 * box.half_size.x * box.half_size.y * box.half_size.z;
                               },
                               [](const Ellipsoid& ball) -> Result {
                                 return 4 * pi / 3 * ball.radii.x * ball.radii.y * ball.radii.z;
                               },
                               [](const Cylinder& tube) -> Result {
                                 return pi * tube.radius_x * tube.radius_y * tube.length;
                               },
                               [&](const Cone& cone) { return frustum(cone); },
                               [&](const EccentricCone& cone) { return frustum(cone); },
                               [](const Dish& dish) -> Result {
                                 return pi * std::pow(dish.radius - dish.cut, 2) *
                                        (2 * dish.radius + dish.cut) / 3;
                               },
                               [](const Bend& bend) -> Result { return volume_of(bend); },
                               [](const Sweep& sweep) { return volume_of(sweep); },
                               [](const auto& /*other*/) -> Result { return std::nullopt; }},
                    entity);
}

double reach_of_entity(const Shape& entity, const Vec3& direction) {
  const Frame& frame = frame_of(entity);
  const Vec3 own{dot(direction, frame.x), dot(direction, frame.y), dot(direction, frame.z)};
  const double at_origin = dot(direction, frame.origin);
  const auto of_ends = [&] {
    const auto [start, end] = ends_of(entity);
    return std::max(reach_of(start, direction), reach_of(end, direction));
  };
  return std::visit(
      Overloaded{[&](const Box& box) { return at_origin + dot(absolute(own), box.half_size); },
                 [&](const Ellipsoid& ball) {
                   return at_origin + length({own.x * ball.radii.x, own.y * ball.radii.y,
                                              own.z * ball.radii.z});
                 },
                 [&](const Dish& dish) {
                   return own.z * dish.radius > dish.cut * length(own)
                              ? at_origin + dish.radius * length(own)
                              : of_ends();
                 },
                 [&](const Bend& bend) {
                   const double ahead = std::atan2(own.z, -own.x);
                   return (ahead < 0 ? ahead + full_turn : ahead) <= bend.angle
                              ? at_origin + bend.bend_radius * (own.x + length({own.x, own.z, 0})) +
                                    bend.radius * length(own)
                              : of_ends();
                 },
                 [&](const Sweep& sweep) {
                   return at_origin +
                          std::max(reach_of(*sweep.section, own + own.z * sweep.start_slope),
                                   own.z * sweep.length +
                                       reach_of(*sweep.section, own + own.z * sweep.end_slope));
                 },
                 [&](const FaceSet& set) {
                   double reach = -Bounds::infinity;
                   for (const Vec3& vertex : set.faces->mesh().vertices)
                     reach = std::max(reach, dot(own, vertex));
                   return at_origin + reach;
                 },
                 [&](const auto& /*straight tube*/) { return of_ends(); }},
      entity);
}

}  // namespace deckmesh
