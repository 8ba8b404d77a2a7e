#include "kernel/faceting/facet_shape.h"

#include <numeric>

#include "kernel/diagnostics.h"
#include "kernel/exact/predicates.h"
#include "kernel/faceting/round_outlines.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

using exact::Plane;
using exact::Point;

const Finish curved = Finish::of(0);

[[noreturn]] void refuse_as_too_small() {
  throw InputError(
      "this shape is too small or too thin for its distance from the origin; move it closer, or "
      "give a larger --tolerance or --angle");
}

class Faceter {
 public:
  Faceter(Solid& solid, const Fineness& fineness, const Detail& detail)
      : solid_(solid), fineness_(fineness.refined(detail.refinement)), detail_(detail) {}

  void operator()(std::monostate /*nothing*/) {}
  void operator()(const Flat& /*unbounded*/) {
    throw std::logic_error("a half-space has no facets");
  }

  void operator()(const SettledBlock& block) {
    std::vector<Plane> walls;
    walls.reserve(block.walls.size());
    for (const Flat& wall : block.walls) walls.push_back(solid_.plane_of(wall));
    add_tube(walls, block.bottom, block.top,
             block.top ? Point{} : meet(walls[0], walls[1], walls[2]));
    for (std::size_t i = 0; i < solid_.faces.size(); ++i) {
      solid_.faces[i].is_end = false;
      solid_.faces[i].finish = Finish::of(i);
    }
  }

  /// The walls are planes along the axis, so they are the same for any length.
  void operator()(const SettledCylinder& cylinder) {
    const Plane along{
        Plane::Kind::along_direction, false, {}, {}, solid_.anchor(cylinder.direction)};
    add_tube(walls_around(cylinder.ring, along), cylinder.bottom, cylinder.top, {});
  }

  void operator()(const SettledCone& cone) {
    const Plane through{
        Plane::Kind::through_points, !cone.narrows_upward, {}, {}, solid_.anchor(cone.apex)};
    add_tube(walls_around(cone.ring, through), cone.bottom, cone.top, {cone.apex});
  }

  void operator()(const SettledEllipsoid& ellipsoid) {
    const Vec3& radii = ellipsoid.radii;
    const Frame frame{ellipsoid.centre, ellipsoid.axes[0], ellipsoid.axes[1], ellipsoid.axes[2]};
    UnitSphere sphere = sphere_for(frame, radii, fineness_, detail_);
    for (Vec3& p : sphere.vertices)
      p = frame.to_world({radii.x * p.x, radii.y * p.y, radii.z * p.z});
    set_vertices(std::move(sphere.vertices), sphere.triangles.size() + 2 * sphere.quads.size());
    add_triangles(sphere.triangles, curved);
    for (const auto& quad : sphere.quads) add_convex_quad(quad);
    solid_.link_faces();
  }

  void operator()(const SettledRevolution& revolution) {
    const auto& [ring, direction, profile] = revolution;
    const double widest = std::get<0>(std::ranges::max(profile));
    const std::vector<CirclePoint> circle = corners_of(ring, widest);
    check_facet_count(2.0 * static_cast<double>(circle.size() * profile.size()));
    // A corner on the axis has one vertex, and any other a ring of them.
    std::vector<std::vector<Index>> rings;
    std::vector<Vec3> points;
    for (const auto& [radius, height, is_end] : profile) {
      const Vec3 centre = ring.centre + height / dot(direction, direction) * direction;
      std::vector<Index>& vertices = rings.emplace_back();
      for (const CirclePoint& p : circle) {
        if (radius > 0 || vertices.empty())
          points.push_back(centre + (radius * p.cos * ring.u + radius * p.sin * ring.v));
        vertices.push_back(static_cast<Index>(points.size() - 1));
      }
    }
    set_vertices(std::move(points), 2 * circle.size() * profile.size());
    for (Index side = 0; side < profile.size(); ++side) {
      const std::vector<Index>& lower = rings[side];
      const std::vector<Index>& upper = rings[next_in(side, profile.size())];
      const bool is_end = std::get<bool>(profile[side]);
      for (Index i = 0; i < circle.size(); ++i) {
        const Index j = next_in(i, circle.size());
        if (lower[i] != lower[j])
          add_triangle({lower[i], lower[j], upper[j]}, Finish::of(side), is_end);
        if (upper[i] != upper[j])
          add_triangle({lower[i], upper[j], upper[i]}, Finish::of(side), is_end);
      }
    }
    solid_.link_faces();
  }

  void operator()(const SettledMesh& mesh) {
    set_vertices(mesh.vertices, mesh.triangles.size());
    add_triangles(mesh.triangles, {});
    solid_.link_faces();
    if (!mesh.finishes.empty()) number_surfaces(mesh.finishes);
  }

 private:
  /// Cutting a face loses track of its creases, so they become the borders of surfaces.
  void number_surfaces(const std::vector<Finish>& finishes) {
    DisjointSets surfaces(finishes.size());
    const auto runs_on = [&](Index face, Index next) {
      const auto corners = solid_.corners_of(face);
      const auto edge = std::ranges::find(corners, next, &Corner::neighbour) - corners.begin();
      return !finishes[face].is_crease(edge) && finishes[face].surface == finishes[next].surface;
    };
    for (Index face = 0; face < finishes.size(); ++face) {
      for (const Corner& corner : solid_.corners_of(face)) {
        if (runs_on(face, corner.neighbour) && runs_on(corner.neighbour, face))
          surfaces.join(face, corner.neighbour);
      }
    }
    for (Index face = 0; face < finishes.size(); ++face) {
      if (finishes[face].is_known != 0) solid_.faces[face].finish = Finish::of(surfaces.find(face));
    }
  }

  void set_vertices(std::vector<Vec3> points, std::size_t triangle_count) {
    anchors_ = solid_.anchors.add_all(std::move(points));
    solid_.vertices.reserve(anchors_.size());
    for (const Vec3& at : anchors_) solid_.vertices.push_back({at});
    solid_.faces.reserve(triangle_count);
    solid_.corners.reserve(3 * triangle_count);
  }

  Plane plane_through(Index a, Index b, Index c) const {
    return {Plane::Kind::through_points, false, &anchors_[a], &anchors_[b], &anchors_[c]};
  }

  void refuse_if_flat(const Triangle& triangle) const {
    const auto [a, b, c] = triangle;
    const Vec3 u = anchors_[b] - anchors_[a];
    const Vec3 v = anchors_[c] - anchors_[a];
    const Vec3 normal = cross(u, v);
    const bool is_doubtful =
        dot(normal, normal) <= 1e-20 * dot(u, u) * dot(v, v) + exact::smallest_error;
    const auto& points = solid_.vertices;
    if (is_doubtful &&
        exact::orientation(points[a], points[b], points[c], dominant_axis(normal)) == 0)
      refuse_as_too_small();
  }

  /// They are filled in where they stay, which is several times as fast as `Solid::add_face`.
  void add_triangles(std::span<const Triangle> triangles, Finish finish, bool is_end = false) {
    stop_if_asked();
    const auto first_corner = static_cast<Index>(solid_.corners.size());
    solid_.faces.resize(solid_.faces.size() + triangles.size());
    solid_.corners.resize(first_corner + 3 * triangles.size());
    const std::span faces = std::span(solid_.faces).last(triangles.size());
    const std::span corners = std::span(solid_.corners).subspan(first_corner);
    for (Index i = 0; i < triangles.size(); ++i) {
      const Triangle& triangle = triangles[i];
      refuse_if_flat(triangle);
      faces[i] = {plane_through(triangle[0], triangle[1], triangle[2]), first_corner + 3 * i, 3,
                  is_end, finish};
      for (Index k = 0; k < 3; ++k) corners[3 * i + k].vertex = triangle[k];
    }
  }

  void add_triangle(const Triangle& triangle, Finish finish, bool is_end) {
    add_triangles({&triangle, 1}, finish, is_end);
  }

  /// Splits along the diagonal that rounding has made a ridge, if there is one.
  void add_convex_quad(const std::array<Index, 4>& quad) {
    const auto [a, b, c, d] = quad;
    const auto& points = solid_.vertices;
    const int side = exact::orientation(points[a], points[b], points[c], points[d]);
    if (side == 0) {
      if (!is_convex(quad)) refuse_as_too_small();
      solid_.add_face(plane_through(a, b, c), quad, curved);
    } else {
      add_triangles(std::array{Triangle{a, b, side < 0 ? c : d}, Triangle{side < 0 ? a : b, c, d}},
                    curved);
    }
  }

  bool is_convex(const std::array<Index, 4>& quad) const {
    const auto at = [&](int i) -> const Point& { return solid_.vertices[quad[i % 4]]; };
    const int axis = dominant_axis(cross(at(2).at - at(0).at, at(3).at - at(1).at));
    int turns = 0;
    for (int i = 0; i < 4; ++i) turns += exact::orientation(at(i), at(i + 1), at(i + 2), axis);
    return std::abs(turns) == 4;
  }

  Point meet(const Plane& a, const Plane& b, const Plane& c) {
    try {
      return solid_.factory.make(exact::Meeting{{a, b, c}});
    } catch (const std::logic_error&) {
      refuse_as_too_small();
    }
  }

  std::vector<CirclePoint> corners_of(const Ring& ring, double widest) const {
    const Spokes* spokes = detail_.spokes_of();
    const double stretch = ring.radius_u / ring.radius_v;
    const double step = spokes != nullptr ? 90 : fineness_.widest_arc(widest);
    return circle_for(spokes, {ring.centre, ring.u, ring.v, cross(ring.u, ring.v)},
                      whole_circle(divide_quarter(step, fineness_.angle, stretch, stretch)),
                      fineness_);
  }

  /// A copy of `wall` through each chord of the ring.
  std::vector<Plane> walls_around(const Ring& ring, const Plane& wall) {
    const std::vector<CirclePoint> circle =
        corners_of(ring, std::max(ring.radius_u, ring.radius_v));
    std::vector<Plane> walls(circle.size(), wall);
    for (std::size_t i = 0; i < circle.size(); ++i) {
      walls[i].a = solid_.anchor(ring.centre + (ring.radius_u * circle[i].cos * ring.u +
                                                ring.radius_v * circle[i].sin * ring.v));
      walls[(i + circle.size() - 1) % circle.size()].b = walls[i].a;
    }
    return walls;
  }

  /// Adds one end of a tube, and returns the vertex at which each wall begins there.
  std::vector<Index> add_end(const std::vector<Plane>& walls, const std::optional<Flat>& end,
                             const Point& apex, bool is_top) {
    std::vector<Index> rim(walls.size(), static_cast<Index>(solid_.vertices.size()));
    if (!end) {
      solid_.vertices.push_back(apex);
      return rim;
    }
    std::iota(rim.begin(), rim.end(), rim.front());
    const Plane cap = solid_.plane_of(*end);
    for (std::size_t i = 0; i < walls.size(); ++i) {
      solid_.vertices.push_back(meet(walls[(i + walls.size() - 1) % walls.size()], walls[i], cap));
    }
    solid_.add_face(cap, is_top ? rim : std::vector<Index>(rim.rbegin(), rim.rend()),
                    Finish::of(is_top ? 1 : 2), true);
    return rim;
  }

  /// Walls between two ends, each a plane or else `apex`.
  void add_tube(const std::vector<Plane>& walls, const std::optional<Flat>& bottom,
                const std::optional<Flat>& top, const Point& apex) {
    const std::vector<Index> lower = add_end(walls, bottom, apex, false);
    const std::vector<Index> upper = add_end(walls, top, apex, true);
    for (Index i = 0; i < walls.size(); ++i) {
      const Index j = next_in(i, walls.size());
      std::vector<Index> polygon{lower[i], lower[j], upper[j], upper[i]};
      polygon.erase(std::unique(polygon.begin(), polygon.end()), polygon.end());
      solid_.add_face(walls[i], polygon, curved);
    }
    solid_.link_faces();
    if (!solid_.is_strictly_convex()) refuse_as_too_small();
    solid_.is_proven_convex = true;
  }

  Solid& solid_;
  Fineness fineness_;
  const Detail& detail_;
  /// By vertex.
  std::span<const Vec3> anchors_;
};

}  // namespace

Solid facet_shape(const SettledShape& shape, const Fineness& fineness, const Detail& detail) {
  Solid solid;
  std::visit(Faceter(solid, fineness, detail), shape);
  solid.is_convex = !holds_one_of<SettledRevolution, SettledMesh>(shape) &&
                    !(fineness.keeps_volume && std::holds_alternative<SettledEllipsoid>(shape));
  return solid;
}

}  // namespace deckmesh
