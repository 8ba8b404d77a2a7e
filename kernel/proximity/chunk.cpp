#include "kernel/proximity/chunk.h"

#include "kernel/analytic/analytic.h"
#include "kernel/support/overloaded.h"

namespace deckmesh::proximity {
namespace {

Vec3 seen_in(const Frame& frame, const Vec3& direction) {
  return {dot(direction, frame.x), dot(direction, frame.y), dot(direction, frame.z)};
}

/// Zero stays zero.
Vec3 unit_or_zero(const Vec3& direction) {
  const double size = length(direction);
  return size == 0 ? direction : (1 / size) * direction;
}

Vec3 furthest_of(const Box& box, const Vec3& direction) {
  const Vec3 own = seen_in(box.frame, direction);
  return box.frame.to_world({std::copysign(box.half_size.x, own.x),
                             std::copysign(box.half_size.y, own.y),
                             std::copysign(box.half_size.z, own.z)});
}

Vec3 furthest_of(const Ellipsoid& ball, const Vec3& direction) {
  const auto stretched = [&](const Vec3& v) {
    return Vec3{v.x * ball.radii.x, v.y * ball.radii.y, v.z * ball.radii.z};
  };
  return ball.frame.to_world(stretched(unit_or_zero(stretched(seen_in(ball.frame, direction)))));
}

Vec3 furthest_of(const Dish& dish, const Vec3& direction) {
  const Vec3 own = dish.radius * unit_or_zero(seen_in(dish.frame, direction));
  return dish.frame.to_world(own.z >= dish.cut
                                 ? own
                                 : Vec3{0, 0, dish.cut} +
                                       rim_radius(dish) * unit_or_zero({own.x, own.y, 0}));
}

Vec3 furthest_of(const Tube& tube, const Vec3& direction) {
  // Two cross products stay square to the axis even for a direction that is nearly along it.
  const Vec3 outward = unit_or_zero(cross(tube.axis, cross(direction, tube.axis)));
  const Vec3 start = tube.centres[0] + tube.radii[0] * outward;
  const Vec3 end = tube.centres[1] + tube.radii[1] * outward;
  return dot(direction, end - start) > 0 ? end : start;
}

Vec3 furthest_of(const Slice& slice, const Vec3& direction) {
  const Vec3 own = seen_in(slice.frame, direction);
  const auto& [first, last] = slice.arms;
  const bool is_between = cross(first, own).z > 0 && cross(own, last).z > 0;
  const Vec3 arm =
      is_between ? unit_or_zero({own.x, own.y, 0}) : (dot(own, last - first) > 0 ? last : first);
  Vec3 in_section = slice.radius * unit_or_zero({dot(own, arm), own.z, 0});
  if (in_section.x < -slice.bend_radius) {
    const double square = (slice.radius - slice.bend_radius) * (slice.radius + slice.bend_radius);
    in_section = {-slice.bend_radius, std::copysign(std::sqrt(square), own.z), 0};
  }
  return slice.frame.to_world((slice.bend_radius + in_section.x) * arm + Vec3{0, 0, in_section.y});
}

Vec3 furthest_of(const Prism& prism, const Vec3& direction) {
  const Sweep& sweep = *prism.sweep;
  const Vec3 own = seen_in(sweep.frame, direction);
  const Vec3& slope = own.z > 0 ? sweep.end_slope : sweep.start_slope;
  Vec3 point = prism.strip.furthest({own.x + own.z * slope.x, own.y + own.z * slope.y, 0});
  point.z = dot(slope, point) + (own.z > 0 ? sweep.length : 0);
  return sweep.frame.to_world(point);
}

Vec3 furthest_of(const Polygonal& solid, const Vec3& direction) {
  const Vec3* best = solid.corners.data();
  double reach = 0;
  for (const Vec3& corner : solid.corners) {
    const double ahead = dot(direction, corner - solid.corners[0]);
    if (ahead <= reach) continue;
    reach = ahead;
    best = &corner;
  }
  return *best;
}

Vec3 furthest_of(const Plate& plate, const Vec3& direction) {
  const Vec3 corner = furthest_of(Polygonal{plate.corners}, direction);
  return dot(direction, plate.normal) < 0 ? corner - plate.thickness * plate.normal : corner;
}

Level level_of(const Tube& tube, const Vec3& point) {
  const Vec3 run = tube.centres[1] - tube.centres[0];
  const double share = dot(point - tube.centres[0], tube.axis) / dot(run, tube.axis);
  const Vec3 arm = point - tube.centres[0] - share * run;
  const Vec3 outward = unit_or_zero(arm);
  const double flare = (dot(outward, run) + tube.radii[1] - tube.radii[0]) / dot(run, tube.axis);
  const double cosine = 1 / std::sqrt(1 + flare * flare);
  return {cosine * (dot(arm, outward) - std::lerp(tube.radii[0], tube.radii[1], share)),
          cosine * (outward - flare * tube.axis)};
}

Level level_around(const Vec3& centre, double radius, const Vec3& point) {
  return {length(point - centre) - radius, unit_or_zero(point - centre)};
}

Level level_of(const Ellipsoid& ball, const Vec3& point) {
  const auto shrunk = [&](const Vec3& v) {
    return Vec3{v.x / ball.radii.x, v.y / ball.radii.y, v.z / ball.radii.z};
  };
  const Vec3 on_unit_ball = shrunk(ball.frame.to_local(point));
  const Vec3 gradient = shrunk(unit_or_zero(on_unit_ball));
  return {(length(on_unit_ball) - 1) / length(gradient), ball.frame.turn(unit_or_zero(gradient))};
}

Level level_of(const Slice& slice, const Vec3& point) {
  const Vec3 own = slice.frame.to_local(point);
  Vec3 arm = unit_or_zero({own.x, own.y, 0});
  if (dot(arm, slice.arms[0] + slice.arms[1]) <= 0) arm = slice.arms[0];
  return level_around(slice.frame.to_world(slice.bend_radius * arm), slice.radius, point);
}

Level level_of(const Prism& prism, const Vec3& point) {
  const Frame& frame = prism.sweep->frame;
  const Vec3 own = frame.to_local(point);
  Level result;
  for (std::size_t side = 0; side < 2; ++side) {
    if (prism.strip.sides[side].stroke.kind == Stroke::Kind::line) continue;
    const auto [height, normal] = prism.strip.level(side, {own.x, own.y, 0});
    if (height > result.height) result = {height, frame.turn(normal)};
  }
  return result;
}

double error_of(const Chunk::Form& form) {
  if (const auto* slice = std::get_if<Slice>(&form)) {
    const double sine = length(slice->arms[1] - slice->arms[0]) / 2;
    return slice->bend_radius * sine * sine / (1 + std::sqrt(1 - sine * sine));
  }
  const auto* prism = std::get_if<Prism>(&form);
  if (prism == nullptr) return 0;
  const double slope = std::max(length(prism->sweep->start_slope), length(prism->sweep->end_slope));
  return std::max(prism->strip.error(0), prism->strip.error(1)) * std::sqrt(1 + slope * slope);
}

}  // namespace

Chunk::Chunk(const Form& given, Index of_entity, const Vec3& its_slack, Role its_role)
    : form(given), entity(of_entity), slack(its_slack), role(its_role), error(error_of(given)) {
  if (const auto* plate = std::get_if<Plate>(&form)) {
    box = Bounds::of(plate->corners).padded(plate->thickness);
  } else if (const auto* solid = std::get_if<Polygonal>(&form)) {
    box = Bounds::of(solid->corners);
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = furthest(-unit_vector(axis))[axis];
      box.high[axis] = furthest(unit_vector(axis))[axis];
    }
  }
}

Vec3 Chunk::furthest(const Vec3& direction) const {
  return std::visit([&](const auto& kind) { return furthest_of(kind, direction); }, form);
}

bool Chunk::is_curved() const {
  const auto* prism = std::get_if<Prism>(&form);
  if (prism == nullptr) return !holds_one_of<Box, Polygonal, Plate>(form);
  return std::ranges::any_of(
      prism->strip.sides, [](const Span& side) { return side.stroke.kind != Stroke::Kind::line; });
}

Chunk::Walls Chunk::walls() const {
  Walls result;
  const auto add = [&](const Vec3& outward, bool is_curved = false) {
    const Vec3 normal = unit_or_zero(outward);
    result.push_back({{normal, dot(normal, furthest(normal))}, is_curved});
  };
  const auto add_planes = [&](std::span<const HalfSpace> planes) {
    for (const HalfSpace& plane : planes) result.push_back({plane});
  };
  std::visit(
      Overloaded{[&](const Box& given) { add_planes(sides_of(given)); },
                 [&](const Polygonal& solid) { add_planes(solid.walls); },
                 [](const Ellipsoid& /*ball*/) {}, [&](const Dish& dish) { add(-dish.frame.z); },
                 [&](const Tube& tube) {
                   add(tube.axis);
                   add(-tube.axis);
                 },
                 [&](const Slice& slice) {
                   add(slice.frame.turn(cross(slice.arms[0], {0, 0, 1})));
                   add(slice.frame.turn(cross({0, 0, 1}, slice.arms[1])));
                 },
                 [&](const Prism& prism) {
                   const Frame& frame = prism.sweep->frame;
                   add(frame.turn(prism.sweep->start_slope) - frame.z);
                   add(frame.z - frame.turn(prism.sweep->end_slope));
                   for (std::size_t side = 0; side < 2; ++side) {
                     add(side == 0 ? -frame.x : frame.x);
                     const Span& span = prism.strip.sides[side];
                     const Vec3 normal = frame.turn(prism.strip.normal(side));
                     if (span.stroke.kind == Stroke::Kind::line) {
                       result.push_back({{normal, dot(normal, frame.to_world(span.start))}});
                     } else {
                       add(normal, true);
                     }
                   }
                 },
                 [&](const Plate& plate) {
                   add(plate.normal);
                   add(-plate.normal);
                   for (std::size_t from = 2, to = 0; to < 3; from = to++)
                     add(cross(plate.corners[to] - plate.corners[from], plate.normal));
                 }},
      form);
  return result;
}

Level Chunk::level_at(const Vec3& point) const {
  return std::visit(Overloaded{[&](const Dish& dish) {
                                 return level_around(dish.frame.origin, dish.radius, point);
                               },
                               [&](const auto& kind) {
                                 if constexpr (requires { level_of(kind, point); })
                                   return level_of(kind, point);
                                 return Level{};
                               }},
                    form);
}

double Chunk::height_at(const Vec3& point) const {
  double height = level_at(point).height;
  for (const auto& [plane, stands_for_curve] : walls()) {
    if (!stands_for_curve) height = std::max(height, height_over(plane, point));
  }
  return height;
}

Chunk Chunk::without_thickness() const {
  Chunk result = *this;
  if (auto* plate = std::get_if<Plate>(&result.form)) plate->thickness = 0;
  return result;
}

std::array<Chunk, 2> Chunk::halves() const {
  if (const auto* prism = std::get_if<Prism>(&form)) {
    const auto [left, right] = prism->strip.halves();
    return {
        {{Prism{prism->sweep, left}, entity, slack}, {Prism{prism->sweep, right}, entity, slack}}};
  }
  Slice early = std::get<Slice>(form);
  Slice late = early;
  early.arms[1] = late.arms[0] = normalized(early.arms[0] + early.arms[1]);
  return {{{early, entity, slack}, {late, entity, slack}}};
}

}  // namespace deckmesh::proximity
