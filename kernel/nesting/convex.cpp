#include "kernel/nesting/convex.h"

#include "kernel/overloaded.h"

namespace deckmesh {
namespace {

constexpr int most_cuts = 400;

double beyond(const HalfSpace& plane, const Vec3& point) {
  return dot(plane.normal, point) - plane.offset;
}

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

bool is_same_curved_wall(const ConvexWall& a, const ConvexWall& b, double fuzz, double size) {
  const auto agree = [&](const Vec3& p, const Vec3& q) { return length(p - q) <= fuzz; };
  // A quadric with no ends is given by what it makes of three axes, however they were chosen.
  const auto stretch = [](const Frame& frame, const Vec3& radii, int axis) {
    return frame.turn({radii.x * frame.x[axis], radii.y * frame.y[axis], radii.z * frame.z[axis]});
  };
  const auto stretch_alike = [&](const Frame& f, const Vec3& r, const Frame& g, const Vec3& s) {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
      return agree(stretch(f, r, axis), stretch(g, s, axis));
    });
  };
  const auto share_axis = [&](const Frame& f, const Frame& g) {
    return agree(size * cross(f.z, g.z), {}) && agree(cross(f.z, g.origin - f.origin), {});
  };
  return std::visit(Overloaded{[&](const Ellipsoid& p, const Ellipsoid& q) {
                                 return agree(p.frame.origin, q.frame.origin) &&
                                        stretch_alike(p.frame, p.radii, q.frame, q.radii);
                               },
                               [&](const Cylinder& p, const Cylinder& q) {
                                 return share_axis(p.frame, q.frame) &&
                                        stretch_alike(p.frame, {p.radius_x, p.radius_y, 0}, q.frame,
                                                      {q.radius_x, q.radius_y, 0});
                               },
                               [&](const Cone& p, const Cone& q) {
                                 const auto misses = [&](double share) {
                                   const Vec3 rim = q.frame.to_world(
                                       {std::lerp(q.start_radius, q.end_radius, share), 0,
                                        (share - 0.5) * q.length});
                                   return std::abs(beyond(tangent(p, rim), rim)) > fuzz;
                                 };
                                 return share_axis(p.frame, q.frame) && !misses(0) && !misses(1);
                               },
                               [](const auto& /*one*/, const auto& /*other*/) { return false; }},
                    a, b);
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

  /// The vertex with the highest score, and that score.
  template <class Score>
  std::pair<double, Vec3> best(const Score& score) const {
    std::pair<double, Vec3> result{-Bounds::infinity, {}};
    for (const Vertex& vertex : vertices_) result = std::max(result, {score(vertex.at), vertex.at});
    return result;
  }

  /// The tangent that a point is furthest beyond, among the curved walls, and how far.
  std::pair<double, HalfSpace> deepest_cut(const Vec3& point) const {
    std::pair<double, HalfSpace> result{-Bounds::infinity, {}};
    for (const ConvexWall& wall : set_.walls) {
      if (std::holds_alternative<HalfSpace>(wall)) continue;
      const HalfSpace plane = tangent(wall, point);
      if (beyond(plane, point) > result.first) result = {beyond(plane, point), plane};
    }
    return result;
  }

  void clip(HalfSpace plane, double inset = 0) {
    // An odd share of the noise keeps a plane that comes twice off the vertices that it has made.
    plane.offset += set_.fuzz * (0.02 + 0.1 * plane_count_ / (plane_count_ + 20.0)) - inset;
    const auto kept = std::partition(vertices_.begin(), vertices_.end(),
                                     [&](const Vertex& v) { return beyond(plane, v.at) <= 0; });
    const std::vector<Vertex> lost(kept, vertices_.end());
    vertices_.erase(kept, vertices_.end());
    const std::size_t kept_count = vertices_.size();
    for (const Vertex& outer : lost) {
      for (std::size_t i = 0; i < kept_count; ++i) {
        const Vertex inner = vertices_[i];
        Vertex cut{{}, {}};
        if (std::ranges::set_intersection(inner.planes, outer.planes, cut.planes.begin()).out !=
            cut.planes.begin() + 2)
          continue;
        const double depth = beyond(plane, inner.at);
        cut.at = inner.at + depth / (depth - beyond(plane, outer.at)) * (outer.at - inner.at);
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

bool Convex::has_volume() const {
  Polytope around(*this, fuzz);
  for (int cuts = 0; cuts < most_cuts && !around.empty(); ++cuts) {
    const auto [excess, plane] = around.deepest_cut(around.middle());
    if (excess < -fuzz / 2) return true;
    around.clip(plane, fuzz);
  }
  return !around.empty();
}

bool Convex::lies_behind(const ConvexWall& wall) const {
  if (std::ranges::any_of(walls, [&](const ConvexWall& own) {
        return is_same_curved_wall(own, wall, fuzz, box.diagonal());
      }))
    return true;
  Polytope around(*this, 0);
  for (int cuts = 0; cuts < most_cuts; ++cuts) {
    const auto [worst, point] =
        around.best([&](const Vec3& at) { return beyond(tangent(wall, at), at); });
    if (worst <= fuzz) return true;
    const auto [excess, plane] = around.deepest_cut(point);
    if (excess <= std::max(worst / 1000, fuzz / 5)) return false;
    around.clip(plane);
  }
  return false;
}

double Convex::reach(const Vec3& direction) const {
  Polytope around(*this, 0);
  const auto along = [&](const Vec3& at) { return dot(direction, at); };
  for (int cuts = 0;; ++cuts) {
    const auto [furthest, point] = around.best(along);
    if (around.empty()) return dot(direction, box.centre());
    const double width = furthest + around.best([&](const Vec3& at) { return -along(at); }).first;
    const auto [excess, plane] = around.deepest_cut(point);
    if (excess <= width / 200 + fuzz || cuts == most_cuts) return furthest;
    around.clip(plane);
  }
}

}  // namespace deckmesh
