#include "kernel/analytic/convex.h"

#include "kernel/analytic/analytic.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

constexpr int most_cuts = 400;

/// A plane that touches the wall, and has the point in front of it if the wall has.
HalfSpace tangent(const ConvexWall& wall, const Vec3& point) {
  const auto around = [&](const Frame& frame, const Vec3& radii, bool has_axis) {
    const Vec3 local = frame.to_local(point);
    Vec3 unit{local.x / radii.x, local.y / radii.y, has_axis ? 0 : local.z / radii.z};
    unit = unit == Vec3{} ? Vec3{1, 0, 0} : normalized(unit);
    const Vec3 gradient = frame.turn({unit.x / radii.x, unit.y / radii.y, unit.z / radii.z});
    return HalfSpace{gradient / length(gradient),
                     (1 + dot(gradient, frame.origin)) / length(gradient)};
  };
  return std::visit(
      Overloaded{[](const HalfSpace& plane) { return plane; },
                 [&](const Ellipsoid& ball) { return around(ball.frame, ball.radii, false); },
                 [&](const Cylinder& tube) {
                   return around(tube.frame, {tube.radius_x, tube.radius_y, 1}, true);
                 },
                 [&](const Cone& cone) {
                   const Vec3 outward = around(cone.frame, {1, 1, 1}, true).normal;
                   const Vec3 normal = normalized(outward - (cone.end_radius - cone.start_radius) /
                                                                cone.length * cone.frame.z);
                   return HalfSpace{normal, dot(normal, cone.frame.origin +
                                                            (cone.start_radius + cone.end_radius) /
                                                                2 * outward)};
                 }},
      wall);
}

/// An ellipsoid or a cylinder as a stretched unit ball. A cylinder has no third radius.
struct Quadric {
  Frame frame;
  Vec3 radii;
};

std::optional<Quadric> as_quadric(const ConvexWall& wall) {
  if (const auto* ball = std::get_if<Ellipsoid>(&wall)) return Quadric{ball->frame, ball->radii};
  if (const auto* tube = std::get_if<Cylinder>(&wall))
    return Quadric{tube->frame, {tube->radius_x, tube->radius_y, Bounds::infinity}};
  return std::nullopt;
}

/// A hair more than the most that the matrix with these columns stretches anything.
double greatest_stretch(const std::array<Vec3, 3>& columns) {
  std::array<Vec3, 3> power = columns;
  double result = 1;
  // The trace of a high power is nearly that power of the largest eigenvalue.
  for (int i = 1; i < 50; ++i) {
    const auto [a, b, c] = power;
    const double trace = dot(a, a) + dot(b, b) + dot(c, c);
    if (trace == 0) return 0;
    for (Vec3& column : power)
      column = Vec3{dot(a, column), dot(b, column), dot(c, column)} / trace;
    result *= std::pow(trace, std::ldexp(1.0, -i));
  }
  return result;
}

/// Where two curved walls run close together all round, tangents would never tell. This is enough
/// for those that share their centre or axis, and for balls. `size` is that of the space that
/// matters.
bool plainly_fits(const Quadric& inner, const Quadric& outer, double fuzz, double size) {
  const auto scaled = [&](const Vec3& direction) {
    const Vec3 local = Frame{{}, outer.frame.x, outer.frame.y, outer.frame.z}.to_local(direction);
    return Vec3{local.x / outer.radii.x, local.y / outer.radii.y, local.z / outer.radii.z};
  };
  const bool is_tube = std::isinf(inner.radii.z);
  const double lean = is_tube ? size * length(scaled(inner.frame.z)) : 0;
  const double stretch = greatest_stretch(
      {scaled(inner.radii.x * inner.frame.x), scaled(inner.radii.y * inner.frame.y),
       is_tube ? Vec3{} : scaled(inner.radii.z * inner.frame.z)});
  return length(scaled(inner.frame.origin - outer.frame.origin)) + lean + stretch <=
         1 + fuzz / std::max(outer.radii.x, outer.radii.y);
}

/// The same for a cone or a round cylinder in a cone on its axis, at both ends of the set.
bool plainly_fits(const ConvexWall& inner, const Cone& outer, const Convex& set) {
  const auto* tube = std::get_if<Cylinder>(&inner);
  const auto* cone = std::get_if<Cone>(&inner);
  if (cone == nullptr && (tube == nullptr || tube->radius_x != tube->radius_y)) return false;
  const Cone own = cone != nullptr ? *cone : Cone{tube->frame, tube->radius_x, tube->radius_x, 1};
  const Vec3& axis = own.frame.z;
  if (set.box.diagonal() * length(cross(axis, outer.frame.z)) +
          length(cross(axis, outer.frame.origin - own.frame.origin)) >
      set.fuzz)
    return false;
  return std::ranges::all_of(std::array{-1.0, 1.0}, [&](double sense) {
    const double z = sense * set.reach(sense * axis) - dot(axis, own.frame.origin);
    const double radius = std::lerp(own.start_radius, own.end_radius, z / own.length + 0.5);
    const Vec3 rim = own.frame.to_world({std::max(radius, 0.0), 0, z});
    return height_over(tangent(outer, rim), rim) <= set.fuzz;
  });
}

/// Each vertex knows its three planes, and two that share two planes are the ends of an edge.
class Polytope {
 public:
  /// The flat walls are moved in by `inset`.
  Polytope(const Convex& set, double inset) : set_(set) {
    if (set.box.empty()) return;
    for (int corner = 0; corner < 8; ++corner) {
      Vertex& vertex = vertices_.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        const int side = corner >> axis & 1;
        vertex.at[axis] = (side == 1 ? set.box.high : set.box.low)[axis];
        vertex.planes[axis] = 2 * axis + side;
      }
    }
    for (const ConvexWall& wall : set.walls) {
      if (const auto* plane = std::get_if<HalfSpace>(&wall)) clip(*plane, inset);
    }
  }

  bool empty() const { return vertices_.empty(); }

  Vec3 middle() const {
    Vec3 sum;
    for (const Vertex& vertex : vertices_) sum = sum + (vertex.at - vertices_[0].at);
    return vertices_[0].at + sum / static_cast<double>(vertices_.size());
  }

  /// The vertex with the highest score, and that score. Each call must score alike.
  template <class Score>
  std::pair<double, Vec3> best(const Score& score) {
    std::pair<double, Vec3> result{-Bounds::infinity, {}};
    for (Vertex& vertex : vertices_) {
      if (!vertex.score) vertex.score = score(vertex.at);
      result = std::max(result, {*vertex.score, vertex.at});
    }
    return result;
  }

  /// The tangent that a point is furthest beyond, among the curved walls, and how far.
  std::pair<double, HalfSpace> deepest_cut(const Vec3& point) const {
    std::pair<double, HalfSpace> result{-Bounds::infinity, {}};
    for (const ConvexWall& wall : set_.walls) {
      if (std::holds_alternative<HalfSpace>(wall)) continue;
      const HalfSpace plane = tangent(wall, point);
      if (height_over(plane, point) > result.first) result = {height_over(plane, point), plane};
    }
    return result;
  }

  void clip(HalfSpace plane, double inset = 0) {
    // An odd share of the noise keeps a plane that comes twice off the vertices that it has made.
    plane.offset += set_.fuzz * (0.02 + 0.1 * plane_count_ / (plane_count_ + 20.0)) - inset;
    const auto kept = std::partition(vertices_.begin(), vertices_.end(), [&](const Vertex& v) {
      return height_over(plane, v.at) <= 0;
    });
    const std::vector<Vertex> lost(kept, vertices_.end());
    vertices_.erase(kept, vertices_.end());
    const std::size_t kept_count = vertices_.size();
    for (const Vertex& outer : lost) {
      for (std::size_t i = 0; i < kept_count; ++i) {
        // Of any two planes that they share, one is among these two.
        if (!vertices_[i].is_on(outer.planes[1]) && !vertices_[i].is_on(outer.planes[2])) continue;
        const Vertex inner = vertices_[i];
        Vertex cut{{}, {}};
        if (std::ranges::set_intersection(inner.planes, outer.planes, cut.planes.begin()).out !=
            cut.planes.begin() + 2)
          continue;
        const double depth = height_over(plane, inner.at);
        cut.at = inner.at + depth / (depth - height_over(plane, outer.at)) * (outer.at - inner.at);
        cut.planes[2] = plane_count_;
        vertices_.push_back(cut);
      }
    }
    ++plane_count_;
  }

 private:
  struct Vertex {
    Vec3 at;
    /// In rising order.
    std::array<int, 3> planes;
    std::optional<double> score{};

    bool is_on(int plane) const {
      return (static_cast<int>(planes[0] == plane) | static_cast<int>(planes[1] == plane) |
              static_cast<int>(planes[2] == plane)) != 0;
    }
  };

  const Convex& set_;
  std::vector<Vertex> vertices_;
  int plane_count_ = 6;
};

}  // namespace

Convex Convex::cut_by(const std::vector<ConvexWall>& more) const {
  Convex result = *this;
  result.walls.insert(result.walls.end(), more.begin(), more.end());
  return result;
}

std::optional<Vec3> Convex::inner_point() const {
  Polytope around(*this, fuzz);
  for (int cuts = 0; !around.empty(); ++cuts) {
    const auto [excess, plane] = around.deepest_cut(around.middle());
    if (excess < -fuzz / 2 || cuts == most_cuts) return around.middle();
    around.clip(plane, fuzz);
  }
  return std::nullopt;
}

bool Convex::lies_behind(const ConvexWall& wall) const {
  const std::optional<Quadric> outer = as_quadric(wall);
  for (const ConvexWall& own : walls) {
    if (const auto* cone = std::get_if<Cone>(&wall);
        cone != nullptr && plainly_fits(own, *cone, *this))
      return true;
    const std::optional<Quadric> inner = outer ? as_quadric(own) : std::nullopt;
    if (inner && plainly_fits(*inner, *outer, fuzz,
                              box.diagonal() + length(inner->frame.origin - box.centre())))
      return true;
  }
  Polytope around(*this, 0);
  for (int cuts = 0; cuts < most_cuts; ++cuts) {
    const auto [worst, point] =
        around.best([&](const Vec3& at) { return height_over(tangent(wall, at), at); });
    if (worst <= fuzz) return true;
    const auto [excess, plane] = around.deepest_cut(point);
    if (excess <= std::max(worst / 1000, fuzz / 5)) return false;
    around.clip(plane);
  }
  return false;
}

double Convex::reach(const Vec3& direction) const {
  const std::optional<Vec3> middle = inner_point();
  if (!middle) return dot(direction, box.centre());
  Polytope around(*this, 0);
  for (int cuts = 0;; ++cuts) {
    const auto [furthest, point] = around.best([&](const Vec3& at) { return dot(direction, at); });
    if (around.deepest_cut(*middle + 0.97 * (point - *middle)).first <= fuzz || cuts == most_cuts)
      return furthest;
    around.clip(around.deepest_cut(point).second);
  }
}

}  // namespace deckmesh
