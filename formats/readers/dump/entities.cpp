#include "formats/readers/dump/entities.h"

#include <fmt/format.h>

#include "formats/common/input/numbers.h"
#include "kernel/geometry/angles.h"
#include "kernel/support/words.h"

namespace deckmesh::dump {
namespace {

/// Twice what six digits can be off by.
constexpr double rounding = 1e-5;

double read_radius(Scanner& scanner, std::string_view what) {
  const double radius = scanner.number(what);
  if (radius < 0) scanner.fail(scanner.last(), fmt::format("{} cannot be negative", what));
  return radius;
}

double read_length(Scanner& scanner) {
  const double value = scanner.number("the length");
  if (value < 0)
    scanner.warn(scanner.last(), "the length is negative, so this runs against its axis");
  return value;
}

Doubt doubt_of_tube(const Vec3& start, const Axis& axis, double radius, double length) {
  Doubt doubt;
  doubt.add_point(start);
  const Vec3 along = normalized(axis.direction);
  const Frame frame = frame_along(along);
  doubt.add_length(radius, absolute(frame.x) + absolute(frame.y));
  doubt.add_length(length, along);
  doubt.add_direction(axis.direction, radius + std::abs(length));
  return doubt;
}

void add_cone(Scanner& scanner, std::string_view keyword, double first, double second,
              Contents& contents) {
  const double length = read_length(scanner);
  const Vec3 start = scanner.point("the start point");
  const Axis axis = Axis::read(scanner, "the axis");
  if (length == 0 || first + second == 0) return warn_of_empty(scanner, keyword);
  const Vec3 step = length * axis.unit(scanner);
  const Frame frame =
      frame_along(length < 0 ? -axis.direction : axis.direction, start + 0.5 * step);
  const Doubt doubt = doubt_of_tube(start, axis, std::max(first, second), length);
  if (first == second) return contents.add(Cylinder{frame, first, first, std::abs(length)}, doubt);
  contents.add(Cone{frame, first, second, std::abs(length)}, doubt);
}

void read_cylinder(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const double radius = read_radius(scanner, "the radius");
  add_cone(scanner, keyword, radius, radius, contents);
}

void read_cone(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const double first = read_radius(scanner, "the first radius");
  add_cone(scanner, keyword, first, read_radius(scanner, "the second radius"), contents);
}

void read_eccentric_cone(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const double first = read_radius(scanner, "the first radius");
  const double second = read_radius(scanner, "the second radius");
  const double length = read_length(scanner);
  const double offset = scanner.number("the eccentricity");
  const Vec3 start = scanner.point("the start point");
  Axis axis = Axis::read(scanner, "the axis");
  const Axis aside = Axis::read(scanner, "the direction of the eccentricity");
  if (length == 0 || first + second == 0) return warn_of_empty(scanner, keyword);
  if (length < 0) axis.direction = -axis.direction;
  const Frame frame = offset == 0 ? frame_along(axis.unit(scanner), start)
                                  : frame_heading(scanner, start, axis, aside);
  Doubt doubt = doubt_of_tube(start, axis, std::max(first, second), length);
  doubt.add_length(offset, frame.x);
  doubt.add_direction(aside.direction, std::abs(offset));
  contents.add(EccentricCone{frame, first, second, std::abs(length), offset}, doubt);
}

void read_toroid(Scanner& scanner, std::string_view keyword, Contents& contents) {
  double bend_radius = read_radius(scanner, "the radius of the bend");
  const double radius = read_radius(scanner, "the radius of the tube");
  const double angle = meant_angle(scanner.number("the angle", Digits::Role::turn));
  const std::string_view angle_text = scanner.last();
  const Vec3 start = scanner.point("the start point");
  Axis heading = Axis::read(scanner, "the x direction");
  const Axis inward = Axis::read(scanner, "the y direction");
  if (radius == 0 || angle == 0) return warn_of_empty(scanner, keyword);
  if (angle < 0) heading.direction = -heading.direction;
  const Frame frame = frame_heading(scanner, start, heading, inward);
  if (std::abs(angle) > full_turn)
    scanner.warn(angle_text,
                 "this is more than a full turn, so it gives a whole ring; angles are in radians");
  if (std::abs(bend_radius - radius) <= rounding * radius) bend_radius = radius;
  if (bend_radius < radius)
    scanner.warn(keyword, "this bend is tighter than its pipe, so it ends at the axis of the bend");

  Doubt doubt;
  const double reach = 2 * bend_radius + radius;
  doubt.add_point(start);
  doubt.add_length(2 * bend_radius, absolute(frame.x) + absolute(frame.z));
  doubt.add_length(radius);
  doubt.add_angle(angle, bend_radius + radius);
  doubt.add_direction(heading.direction, reach);
  doubt.add_direction(inward.direction, reach);
  contents.add(Bend{frame, bend_radius, radius, std::min(std::abs(angle), full_turn)}, doubt);
}

void read_box(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const Vec3 size{scanner.number("the length"), scanner.number("the width"),
                  scanner.number("the height")};
  const Vec3 corner = scanner.point("the corner");
  const Axis along = Axis::read(scanner, "the direction of the length");
  const Axis across = Axis::read(scanner, "the direction of the width");
  if (size.x == 0 || size.y == 0 || size.z == 0) return warn_of_empty(scanner, keyword);
  const Frame frame = frame_from(scanner, corner, along, across);
  Doubt doubt;
  doubt.add_point(corner);
  for (int axis = 0; axis < 3; ++axis) doubt.add_length(size[axis], frame.axis(axis));
  doubt.add_direction(along.direction, length(size));
  doubt.add_direction(across.direction, length({0, size.y, size.z}));
  contents.add(Box{frame.place({0.5 * size}), 0.5 * absolute(size)}, doubt);
}

void add_ball(const Vec3& centre, double radius, Contents& contents) {
  Doubt doubt;
  doubt.add_point(centre);
  doubt.add_length(radius);
  contents.add(Ellipsoid{{centre}, {radius, radius, radius}}, doubt);
}

void read_sphere(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const double radius = read_radius(scanner, "the radius");
  const Vec3 centre = scanner.point("the centre");
  if (radius == 0) return warn_of_empty(scanner, keyword);
  add_ball(centre, radius, contents);
}

void read_dish(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const double radius = read_radius(scanner, "the radius");
  const double cut = scanner.number("the distance of the cut");
  const Vec3 centre = scanner.point("the centre");
  const Axis axis = Axis::read(scanner, "the axis");
  if (radius == 0 || cut >= radius) return warn_of_empty(scanner, keyword);
  if (cut <= -radius * (1 - rounding)) return add_ball(centre, radius, contents);
  const Frame frame = frame_along(axis.unit(scanner), centre);
  Doubt doubt = doubt_of_tube(centre, axis, radius, cut);
  // The rim of a shallow dish moves far for a small change in either length.
  doubt.add_length(
      radius, std::min(10.0, 2 * radius / std::sqrt(radius * radius - cut * cut)) * Vec3{1, 1, 1});
  contents.add(Dish{frame, radius, cut}, doubt);
}

void read_polyline(Scanner& scanner, std::string_view keyword, Contents& contents) {
  const std::size_t size = scanner.count("the number of points");
  const std::size_t closed = scanner.whole_number("the flag for a closed line");
  if (closed > 1) scanner.fail(scanner.last(), "the flag for a closed line is 0 or 1");
  Polyline line;
  for (std::size_t i = 0; i < size; ++i)
    line.points.push_back(scanner.point("a point of the line"));
  for (std::size_t i = 1; i < size; ++i) line.widths.push_back(scanner.number("a width"));
  if (closed == 1 && parse_number(scanner.peek())) line.widths.push_back(scanner.number("a width"));
  if (Bounds::of(line.points).diagonal() == 0) return warn_of_empty(scanner, keyword);
  if (closed == 1 && line.points.back() != line.points.front())
    line.points.push_back(line.points.front());
  const double last_width = line.widths.back();
  line.widths.resize(line.points.size() - 1, last_width);
  contents.lines.push_back(std::move(line));
}

struct EntityKind {
  std::string_view keyword;
  void (*read)(Scanner& scanner, std::string_view keyword, Contents& contents);
};

constexpr std::array<EntityKind, 10> kinds{{{"cyl", read_cylinder},
                                            {"cone", read_cone},
                                            {"tor", read_toroid},
                                            {"box", read_box},
                                            {"sph", read_sphere},
                                            {"dish", read_dish},
                                            {"econe", read_eccentric_cone},
                                            {"sweep", read_sweep},
                                            {"fs", read_face_set},
                                            {"pl", read_polyline}}};

const EntityKind* find_kind(std::string_view word) {
  const auto* found = std::ranges::find_if(
      kinds, [&](const EntityKind& kind) { return same_word(kind.keyword, word); });
  return found == kinds.end() ? nullptr : found;
}

}  // namespace

bool is_keyword(std::string_view word) {
  return find_kind(word) != nullptr;
}

std::string_view read_entity(Scanner& scanner, Contents& contents) {
  const std::string_view word = scanner.word();
  const EntityKind* kind = find_kind(word);
  if (kind != nullptr) {
    kind->read(scanner, word, contents);
    return kind->keyword;
  }
  if (parse_number(word))
    scanner.fail(word, "expected an entity, not a number; the one before may have too many");
  std::vector<std::string_view> keywords(kinds.size());
  std::ranges::transform(kinds, keywords.begin(), &EntityKind::keyword);
  const std::string hint = did_you_mean(word, keywords);
  scanner.fail(word, fmt::format("unknown entity '{:.40}'{}", word,
                                 hint.empty() ? "; there are " + list_of(keywords) : hint));
}

void warn_of_empty(Scanner& scanner, std::string_view keyword) {
  scanner.warn(keyword, fmt::format("this {} is empty, so it is skipped", lower_case(keyword)));
}

double meant_angle(double angle) {
  const double steps = std::round(degrees(angle) / 15);
  const double meant = full_turn * (steps / 24);
  return std::abs(angle - meant) <= (std::abs(steps) == 24 ? 2 * rounding : rounding / 2) &&
                 steps != 0
             ? meant
             : angle;
}

Axis Axis::read(Scanner& scanner, std::string_view what) {
  const std::string_view place = scanner.peek();
  return {scanner.direction(what), place};
}

Vec3 Axis::unit(const Scanner& scanner) const {
  if (direction == Vec3{}) scanner.fail(place, "a direction cannot be 0 0 0");
  return normalized(direction);
}

Frame frame_from(Scanner& scanner, const Vec3& origin, const Axis& first, const Axis& second) {
  const Vec3 x = first.unit(scanner);
  const Vec3 given = second.unit(scanner);
  const double cosine = dot(x, given);
  if (std::abs(cosine) > 0.02) {
    scanner.fail(
        second.place,
        fmt::format(
            "this direction must be square to the one before it, but the angle is {:.3g} degrees",
            degrees(std::acos(std::clamp(cosine, -1.0, 1.0)))));
  }
  if (std::abs(cosine) > 2e-4)
    scanner.warn(second.place,
                 "this direction is not quite square to the one before it, and is made so");
  const Vec3 y = normalized(given - cosine * x);
  return {origin, x, y, cross(x, y)};
}

Frame frame_heading(Scanner& scanner, const Vec3& origin, const Axis& first, const Axis& second) {
  const Frame frame = frame_from(scanner, origin, first, second);
  return {origin, frame.y, frame.z, frame.x};
}

}  // namespace deckmesh::dump
