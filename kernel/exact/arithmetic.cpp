// The exact side of geometry.h and predicates.h. Everything here is a polynomial in doubles, so
// CGAL's multi-precision floats do, and no rational number is ever reduced.

#include <CGAL/Mpzf.h>

#include <stdexcept>

#include "kernel/exact/estimates.h"
#include "kernel/exact/formulas.h"
#include "kernel/exact/predicates.h"
#include "kernel/support/overloaded.h"
#include "kernel/support/progress.h"

namespace deckmesh::exact {

using Number = CGAL::Mpzf;

/// The weight is positive.
// NOLINTNEXTLINE(bugprone-exception-escape): moving a Number may allocate.
struct Homogeneous : Quotient<Number> {};

namespace {

/// The coordinates of any point, with no copy of those that a construction keeps.
class Coordinates {
 public:
  explicit Coordinates(const Point& p) : construction_(p.construction) {
    if (construction_ == nullptr) own_ = {{lift<Number>(p.at), Number(1)}};
  }
  const Homogeneous* operator->() const {
    return construction_ == nullptr ? &own_ : &construction_->coordinates();
  }

 private:
  const Construction* construction_;
  Homogeneous own_;
};

/// A positive multiple of q - p.
Triple<Number> direction(const Coordinates& p, const Coordinates& q) {
  return times(p->weight, q->scaled) - times(q->weight, p->scaled);
}

Quotient<Number> middle_of(const Centroid& centroid) {
  Quotient<Number> sum{lift<Number>({}), Number(1)};
  for (const Point* corner : centroid.corners) {
    const Coordinates p(*corner);
    sum = {times(p->weight, sum.scaled) + times(sum.weight, p->scaled), sum.weight * p->weight};
  }
  return {sum.scaled, Number(3) * sum.weight};
}

Homogeneous truth_of(const Construction::Recipe& recipe) {
  Homogeneous result{std::visit(Overloaded{[](const Centroid& kind) { return middle_of(kind); },
                                           [](const auto& kind) { return solve<Number>(kind); }},
                                recipe)};
  if (result.weight.is_zero()) throw std::logic_error("a point was sought on parallel planes");
  if (result.weight.sign() == CGAL::NEGATIVE) {
    result = {{times(Number(-1), result.scaled), -result.weight}};
  }
  return result;
}

struct Rounded {
  double value;
  bool exact;
};

/// The double nearest to top / bottom; of two as near, the lower. `bottom` is positive.
Rounded nearest_double(const Number& top, const Number& bottom) {
  const double divisor = bottom.to_double();
  const double guess = top.to_double() / divisor;
  const Number remainder = top - Number(guess) * bottom;
  if (remainder.is_zero()) return {guess + 0.0, true};

  constexpr double doubt = 1e-12;
  const double correction = remainder.to_double() / divisor;
  const double low = guess + (correction - doubt * std::abs(correction));
  const double high = guess + (correction + doubt * std::abs(correction));
  if (low != high) {
    const bool above_half = Number(2) * top > (Number(low) + Number(high)) * bottom;
    return {above_half ? high : low, false};
  }
  const bool may_be_exact = std::abs((low - guess) - correction) <= doubt * std::abs(correction);
  return {low, may_be_exact && Number(low) * bottom == top};
}

bool same_recipe(const Construction& p, const Construction& q) {
  const auto* p_pierces = std::get_if<Piercing>(&p.recipe());
  const auto* q_pierces = std::get_if<Piercing>(&q.recipe());
  if (p_pierces != nullptr && q_pierces != nullptr) {
    return std::minmax(p_pierces->from, p_pierces->to) ==
               std::minmax(q_pierces->from, q_pierces->to) &&
           same_definition(p_pierces->plane, q_pierces->plane);
  }
  const auto* meeting = std::get_if<Meeting>(&p.recipe());
  return meeting != nullptr &&
         std::ranges::all_of(meeting->planes, [&](const Plane& plane) { return q.made_on(plane); });
}

bool is_anchor(const Plane& plane, const Vec3& p) {
  if (plane.kind == Plane::Kind::equation) return false;
  return p == *plane.a || p == *plane.b ||
         (plane.kind == Plane::Kind::through_points && p == *plane.c);
}

/// That of a direction which is a world axis or its opposite.
std::optional<int> world_axis_of(const Vec3& direction) {
  const int axis = dominant_axis(direction);
  return absolute(direction) == unit_vector(axis) ? std::optional(axis) : std::nullopt;
}

Vec3 plain_coordinates(const Point& p);

/// The coordinates that planes square to world axes, and an edge along one, give with no
/// arithmetic. The others are NaN.
Vec3 plain_coordinates(const Construction::Recipe& recipe) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  Vec3 at{unknown, unknown, unknown};
  const auto take_from = [&](const Plane& plane) {
    if (const auto axis =
            plane.kind == Plane::Kind::equation ? world_axis_of(*plane.a) : std::nullopt)
      at[*axis] = plane.b->x * (*plane.a)[*axis] + 0.0;
  };
  if (const auto* piercing = std::get_if<Piercing>(&recipe)) {
    for (int axis = 0; axis < 3; ++axis) {
      if (piercing->from[axis] == piercing->to[axis]) at[axis] = piercing->from[axis] + 0.0;
    }
    take_from(piercing->plane);
  } else if (const auto* meeting = std::get_if<Meeting>(&recipe)) {
    const Plane& wall = meeting->planes[0];
    if (const Vec3* corner = common_corner(wall, meeting->planes[1])) {
      for (int axis = 0; axis < 3; ++axis) {
        if ((*wall.c)[axis] == (wall.kind == Plane::Kind::through_points ? (*corner)[axis] : 0))
          at[axis] = (*corner)[axis] + 0.0;
      }
    }
    std::ranges::for_each(meeting->planes, take_from);
  } else {
    const auto [a, b, c] = std::get<Centroid>(recipe).corners;
    const std::array corners{plain_coordinates(*a), plain_coordinates(*b), plain_coordinates(*c)};
    for (int axis = 0; axis < 3; ++axis) {
      if (corners[0][axis] == corners[1][axis] && corners[0][axis] == corners[2][axis])
        at[axis] = corners[0][axis];
    }
  }
  return at;
}

Vec3 plain_coordinates(const Point& p) {
  return p.construction == nullptr ? p.at : plain_coordinates(p.construction->recipe());
}

/// Whether the points differ at most along this axis, as far as their plain coordinates show.
bool are_in_line(const Vec3& p, const Vec3& q, int axis) {
  return p[(axis + 1) % 3] == q[(axis + 1) % 3] && p[(axis + 2) % 3] == q[(axis + 2) % 3];
}

/// Whether it plainly lies on an edge of a wall that runs along a world axis.
bool is_on_edge_of(const Plane& wall, const Point& p) {
  const auto axis =
      wall.kind == Plane::Kind::along_direction ? world_axis_of(*wall.c) : std::nullopt;
  if (!axis) return false;
  const Vec3 at = plain_coordinates(p);
  return are_in_line(at, *wall.a, *axis) || are_in_line(at, *wall.b, *axis);
}

bool plainly_lies_on(const Plane& plane, const Point& p) {
  if (p.construction == nullptr ? is_anchor(plane, p.at) : p.construction->made_on(plane))
    return true;
  if (plane.kind != Plane::Kind::equation) return is_on_edge_of(plane, p);
  const std::optional<int> axis = world_axis_of(*plane.a);
  return axis && plain_coordinates(p)[*axis] * (*plane.a)[*axis] == plane.b->x;
}

/// Whether all lie on a plane that the first was made on.
bool plainly_share_a_plane(const std::array<const Point*, 4>& points) {
  const auto* meeting = points[0]->construction == nullptr
                            ? nullptr
                            : std::get_if<Meeting>(&points[0]->construction->recipe());
  return meeting != nullptr && std::ranges::any_of(meeting->planes, [&](const Plane& plane) {
           return std::all_of(points.rbegin(), points.rend() - 1,
                              [&](const Point* p) { return plainly_lies_on(plane, *p); });
         });
}

bool identical(const Point& p, const Point& q) {
  return p.construction == q.construction && p.at == q.at;
}

}  // namespace

bool same_definition(const Plane& p, const Plane& q) {
  return p.kind == q.kind && *p.a == *q.a && *p.b == *q.b &&
         (p.kind == Plane::Kind::equation || *p.c == *q.c);
}

Plane plane_along_axis(const Vec3& from, const Vec3& to, int axis) {
  static constexpr std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  return {Plane::Kind::along_direction, false, &from, &to, &axes[axis]};
}

Construction::Construction(const Recipe& recipe) : recipe_(recipe) {}
Construction::~Construction() = default;

const Homogeneous& Construction::coordinates() const {
  return coordinates_.get([&] { return truth_of(recipe_); });
}

bool Construction::made_on(const Plane& plane) const {
  const auto is_it = [&](const Plane& other) { return same_definition(plane, other); };
  const auto lies_on_it = [&](const Point* p) {
    return p->construction == nullptr ? is_anchor(plane, p->at) : p->construction->made_on(plane);
  };
  return std::visit(
      Overloaded{[&](const Meeting& meeting) { return std::ranges::any_of(meeting.planes, is_it); },
                 [&](const Piercing& piercing) {
                   return is_it(piercing.plane) ||
                          (is_anchor(plane, piercing.from) && is_anchor(plane, piercing.to));
                 },
                 [&](const Centroid& centroid) {
                   return std::ranges::all_of(centroid.corners, lies_on_it);
                 }},
      recipe_);
}

const Construction* PointFactory::keep(const Construction::Recipe& recipe) {
  if (blocks_.empty() || blocks_.front().used == blocks_.front().places.size())
    blocks_.emplace_front();
  Block& block = blocks_.front();
  return &block.places[block.used++].emplace(recipe);
}

Point PointFactory::make(const Construction::Recipe& recipe) {
  stop_if_asked();
  const Vec3 plain = plain_coordinates(recipe);
  // What leaves no coordinate free is a single point, since no recipe has planes that miss.
  if (!std::isnan(plain.x + plain.y + plain.z)) return {plain};
  std::optional<Vec3> at = nearest_doubles_if_inexact(recipe, plain);
  if (!at) {
    const Homogeneous truth = truth_of(recipe);
    at.emplace();
    bool exact = true;
    for (int axis = 0; axis < 3; ++axis) {
      const Rounded rounded = nearest_double(truth.scaled[axis], truth.weight);
      (*at)[axis] = rounded.value;
      exact = exact && rounded.exact;
    }
    if (exact) return {*at};
  }
  return {*at, magnitude(*at) * 0x1p-53 + smallest_error, keep(recipe)};
}

Point PointFactory::centroid(const Point& a, const Point& b, const Point& c) {
  const double size = std::max({magnitude(a.at), magnitude(b.at), magnitude(c.at)});
  return {(a.at + b.at + c.at) / 3, size * 0x1p-50 + smallest_error, keep(Centroid{{&a, &b, &c}})};
}

bool same_point(const Point& p, const Point& q) {
  if (p.at != q.at) return false;
  if (p.construction == q.construction) return true;
  // A point that doubles can hold is never left with a construction.
  if (p.construction == nullptr || q.construction == nullptr) return false;
  return same_recipe(*p.construction, *q.construction) ||
         (slow::compare(p, q, 0) == 0 && slow::compare(p, q, 1) == 0 &&
          slow::compare(p, q, 2) == 0);
}

View view_of(const Plane& plane) {
  const SideTest rough(plane);
  if (magnitude(rough.normal()) > 0x1p-30 * rough.weight() + smallest_error) {
    const int axis = dominant_axis(rough.normal());
    return {axis, rough.normal()[axis] > 0 ? 1 : -1};
  }
  const Triple<Number> normal = equation_of<Number>(plane).normal;
  const int axis =
      dominant_axis({normal[0].to_double(), normal[1].to_double(), normal[2].to_double()});
  return {axis, (plane.flipped ? -1 : 1) * static_cast<int>(normal[axis].sign())};
}

int slow::side(const Plane& plane, const Point& p) {
  if (plainly_lies_on(plane, p)) return 0;
  if (plane.kind == Plane::Kind::through_points && p.construction == nullptr) {
    if (const int sign = sure_orientation(*plane.a, *plane.b, *plane.c, p.at); sign != 0)
      return plane.flipped ? -sign : sign;
  }
  const auto equation = equation_of<Number>(plane);
  const Coordinates point(p);
  const Number value = inner(equation.normal, point->scaled) - equation.offset * point->weight;
  return (plane.flipped ? -1 : 1) * static_cast<int>(value.sign());
}

int slow::compare(const Point& p, const Point& q, int axis) {
  if (identical(p, q) || plain_coordinates(p)[axis] == plain_coordinates(q)[axis]) return 0;
  const Coordinates a(p);
  const Coordinates b(q);
  return (a->scaled[axis] * b->weight - b->scaled[axis] * a->weight).sign();
}

int slow::orientation(const Point& p, const Point& q, const Point& r, int axis) {
  if (identical(p, q) || identical(q, r) || identical(r, p)) return 0;
  const int i = (axis + 1) % 3;
  const int j = (axis + 2) % 3;
  const std::array at{plain_coordinates(p), plain_coordinates(q), plain_coordinates(r)};
  for (const int other : {i, j}) {
    if (at[0][other] == at[1][other] && at[1][other] == at[2][other]) return 0;
  }
  const auto row = [&](const Point& point) {
    const Coordinates c(point);
    return Triple<Number>{c->scaled[i], c->scaled[j], c->weight};
  };
  return inner(outer(row(p), row(q)), row(r)).sign();
}

int slow::orientation(const Point& p, const Point& q, const Point& r, const Point& s) {
  if (identical(p, r) || identical(p, s) || identical(q, r) || identical(q, s)) return 0;
  const std::array at{plain_coordinates(p), plain_coordinates(q), plain_coordinates(r),
                      plain_coordinates(s)};
  for (int axis = 0; axis < 3; ++axis) {
    if (std::ranges::all_of(at, [&](const Vec3& point) { return point[axis] == at[0][axis]; }))
      return 0;
    if (are_in_line(at[0], at[1], axis)
            ? are_in_line(at[0], at[2], axis) || are_in_line(at[0], at[3], axis) ||
                  are_in_line(at[2], at[3], axis)
            : are_in_line(at[2], at[3], axis) &&
                  (are_in_line(at[2], at[0], axis) || are_in_line(at[2], at[1], axis)))
      return 0;
  }
  if (plainly_share_a_plane({&p, &q, &r, &s})) return 0;
  if (p.slack + q.slack + r.slack + s.slack == 0) {
    if (const int sign = sure_orientation(p.at, q.at, r.at, s.at); sign != 0) return sign;
  }
  const Coordinates origin(p);
  return inner(outer(direction(origin, Coordinates(q)), direction(origin, Coordinates(r))),
               direction(origin, Coordinates(s)))
      .sign();
}

}  // namespace deckmesh::exact
