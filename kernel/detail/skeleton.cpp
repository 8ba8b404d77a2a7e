#include "kernel/detail/skeleton.h"

#include <set>
#include <stdexcept>

#include "kernel/analytic/analytic.h"
#include "kernel/analytic/entities.h"
#include "kernel/analytic/spans.h"
#include "kernel/geometry/angles.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/overloaded.h"

namespace deckmesh {
namespace {

using Layout = TrueFace::Layout;
using Quadric = TrueSurface::Quadric;

constexpr int wires_around = 16;
constexpr double wire_step = full_turn / wires_around;

const std::vector<CirclePoint>& wire_circle() {
  static const std::vector<CirclePoint> circle =
      whole_circle(divide_quarter(degrees(wire_step), 360, 1, 1));
  return circle;
}

/// A circle or an ellipse, square to the frame's z.
struct Hoop {
  Frame frame;
  double radius_x = 0;
  double radius_y = 0;

  Vec3 at(std::size_t step) const {
    const CirclePoint& point = wire_circle()[step % wires_around];
    return frame.to_world({radius_x * point.cos, radius_y * point.sin, 0});
  }
  Bounds box() const { return Bounds::around({}, {radius_x, radius_y, 0}); }
};

TrueFace flat_in(const Frame& frame, const Bounds& box) {
  TrueFace face = flat_face(frame.z, frame.origin);
  face.frame = frame;
  face.box = box;
  return face;
}

/// The wall from one hoop to another that is parallel to it and of the same proportions.
TrueFace wall_between(const Hoop& start, const Hoop& end) {
  const Vec3 step = start.frame.to_local(end.frame.origin);
  const Hoop& wide = start.radius_x > end.radius_x ? start : end;
  const Vec3 radii{1, wide.radius_y / wide.radius_x, 1};
  const double lean = std::abs(step.x) <= noise * magnitude(end.frame.origin) ? 0 : step.x / step.z;
  Bounds box = start.box();
  box.include(Bounds::around(step, end.box().high));
  return {TrueSurface(Quadric{start.frame,
                              {1, 1 / radii.y, 0},
                              start.radius_x,
                              (end.radius_x - start.radius_x) / step.z,
                              lean}),
          Layout::ruled,
          start.frame,
          box,
          radii,
          lean,
          std::max(wide.radius_x, wide.radius_y)};
}

TrueFace wall_through(const Hoop& hoop, Layout layout) {
  const Vec3 radii{1, hoop.radius_y / hoop.radius_x, 1};
  return {TrueSurface(Quadric{hoop.frame, {1, 1 / radii.y, 0}, hoop.radius_x}),
          layout,
          hoop.frame,
          Bounds::everything(),
          radii,
          0,
          std::max(hoop.radius_x, hoop.radius_y)};
}

Hoop hoop_of(const Rim& rim) {
  return {rim.frame, rim.radius, rim.radius};
}

class SkeletonBuilder {
 public:
  SkeletonBuilder(const Bounds& extent, const std::function<bool(const Bounds&)>& wanted)
      : extent_(extent), wanted_(wanted) {}

  Skeleton take() { return std::move(result_); }

  void operator()(const HalfSpace& plane) {
    const Vec3 foot = extent_.centre() - height_over(plane, extent_.centre()) * plane.normal;
    const double reach = extent_.diagonal() / 2;
    faces_.push_back(
        flat_in(frame_along(plane.normal, foot), Bounds::around({}, {reach, reach, 0})));
  }

  void operator()(const Box& box) {
    const auto& [frame, half] = box;
    (*this)(Parallelepiped{frame.to_world(-half),
                           {2 * half.x * frame.x, 2 * half.y * frame.y, 2 * half.z * frame.z}});
  }

  void operator()(const Parallelepiped& block) {
    const auto corner = [&](unsigned bits) {
      Vec3 at = block.corner;
      for (unsigned axis = 0; axis < 3; ++axis) at = at + (bits >> axis & 1U) * block.edges[axis];
      return at;
    };
    for (unsigned axis = 0; axis < 3; ++axis) {
      const unsigned u = 1U << (axis + 1) % 3;
      const unsigned v = 1U << (axis + 2) % 3;
      for (const unsigned base : {0U, 1U << axis})
        add_polygon(
            std::array{corner(base), corner(base + u), corner(base + u + v), corner(base + v)});
    }
  }

  void operator()(const Tetrahedron& tetrahedron) {
    const auto& at = tetrahedron.corners;
    for (std::size_t i = 0; i < 4; ++i)
      add_polygon(std::array{at[i], at[(i + 1) % 4], at[(i + 2) % 4]});
  }

  void operator()(const Polyhedron& polyhedron) { add_mesh(polyhedron.mesh, {}); }
  void operator()(const FaceSet& set) { add_mesh(set.faces->mesh(), set.frame); }
  void operator()(const Sheet& /*sheet*/) {
    throw std::logic_error("a sheet must be closed first");
  }

  void operator()(const Ellipsoid& ball) {
    const Vec3& radii = ball.radii;
    const double least = std::min({radii.x, radii.y, radii.z});
    faces_.push_back({TrueSurface(Quadric{ball.frame, {1 / radii.x, 1 / radii.y, 1 / radii.z}}),
                      Layout::ball, ball.frame, Bounds::around({}, radii), radii, 0,
                      magnitude(radii)});
    if (least == magnitude(radii)) return;
    const auto stretched = [&](const Vec3& p) {
      return Vec3{radii.x * p.x, radii.y * p.y, radii.z * p.z};
    };
    const auto globe = [](std::size_t around, std::size_t down) {
      const CirclePoint& longitude = wire_circle()[around % wires_around];
      const CirclePoint& from_pole = wire_circle()[down];
      return Vec3{from_pole.sin * longitude.cos, from_pole.sin * longitude.sin, from_pole.cos};
    };
    add_net(wires_around / 2, [&](std::size_t i, std::size_t j) {
      return ball.frame.to_world(stretched(globe(i, j)));
    });
    if (magnitude(radii) < 1.3 * least) return;
    // Even steps of the normal crowd where it is most curved.
    add_net(wires_around / 2, [&](std::size_t i, std::size_t j) {
      return ball.frame.to_world(stretched(normalized(stretched(globe(i, j)))));
    });
  }

  void operator()(const Cylinder& tube) {
    const auto end = [&](double z) {
      return Hoop{shifted(tube.frame, {0, 0, z}), tube.radius_x, tube.radius_y};
    };
    add_straight_tube(end(-tube.length / 2), end(tube.length / 2));
  }

  template <class Tube>
  void operator()(const Tube& cone) {
    const auto [start, end] = ends_of(cone);
    add_straight_tube(hoop_of(start), hoop_of(end));
  }

  void operator()(const Revolution& revolution) {
    const auto& profile = revolution.profile;
    const auto hoop = [&](std::size_t i) {
      const Revolution::Corner& corner = profile[i % profile.size()];
      return Hoop{shifted(revolution.frame, {0, 0, corner.height}), corner.radius, corner.radius};
    };
    faces_.reserve(profile.size());
    for (std::size_t i = 0; i < profile.size(); ++i) {
      const Hoop start = hoop(i);
      const Hoop end = hoop(i + 1);
      add_rim(start, Layout::ruled);
      const Hoop& wide = start.radius_x > end.radius_x ? start : end;
      if (wide.radius_x == 0) continue;
      if (length(end.frame.origin - start.frame.origin) <= noise * magnitude(wide.at(0))) {
        faces_.push_back(flat_in(wide.frame, wide.box()));
      } else {
        add_wall(start, end);
      }
    }
  }

  void operator()(const Dish& dish) {
    const auto [rim, tip] = ends_of(dish);
    add_ends({hoop_of(rim), hoop_of(tip)}, Layout::ruled);
    const double radius = dish.radius;
    faces_.push_back({TrueSurface(Quadric{dish.frame, {1, 1, 1}, radius}),
                      Layout::turned,
                      dish.frame,
                      bounds_of(in_frame(dish, {})),
                      {1, 1, 1},
                      0,
                      radius});
    const double span = std::atan2(rim.radius, dish.cut);
    const int rows = 1 + steps_across(span, wire_step);
    add_net(rows, [&](std::size_t i, std::size_t j) {
      const double down = span * static_cast<double>(j) / rows;
      return hoop_of(
                 {shifted(dish.frame, {0, 0, radius * std::cos(down)}), radius * std::sin(down)})
          .at(i);
    });
  }

  void operator()(const Bend& bend) {
    const auto [start, end] = ends_of(bend);
    add_ends({hoop_of(start), hoop_of(end)}, Layout::profile);
    const Frame frame = axis_of(bend);
    const Bounds own = bounds_of(in_frame(bend, frame.inverse().place(bend.frame)));
    faces_.push_back({TrueSurface(TrueSurface::Torus{frame, bend.bend_radius, bend.radius}),
                      Layout::turned,
                      frame,
                      own,
                      {1, 1, 1},
                      0,
                      bend.bend_radius + bend.radius,
                      bend.radius});
    const int rows = 1 + steps_across(bend.angle, wire_step);
    add_net(rows, [&](std::size_t i, std::size_t j) {
      return hoop_of(section_of(bend, bend.angle * static_cast<double>(j) / rows)).at(i);
    });
  }

  void operator()(const Sweep& sweep) {
    std::size_t count = 2;
    for (const std::vector<Stroke>& outline : *sweep.section) count += 2 * outline.size();
    faces_.reserve(count);
    for (const auto& [slope, height] :
         {std::pair{sweep.start_slope, 0.0}, {sweep.end_slope, sweep.length}}) {
      faces_.push_back(flat_face(sweep.frame.turn(normalized(Vec3{0, 0, 1} - slope)),
                                 sweep.frame.to_world({0, 0, height})));
      faces_.back().frame = sweep.frame;
      Bounds& box = faces_.back().box = bounds_of(*sweep.section);
      const double reach = dot(absolute(slope), 0.5 * (box.high - box.low));
      const double middle = height + dot(slope, box.centre());
      box.low.z = middle - reach;
      box.high.z = middle + reach;
    }
    Index division = 0;
    for (const std::vector<Stroke>& outline : *sweep.section) {
      for (std::size_t i = 0; i < outline.size(); ++i)
        add_span(sweep, span_of(outline, i), division++);
    }
  }

 private:
  void add_corner(const Vec3& at) {
    if (edges_.emplace(at, at).second) result_.wires.push_back({at, at});
  }

  void add_edge(const Vec3& from, const Vec3& to) {
    add_corner(from);
    if (edges_.insert(std::minmax(from, to)).second) result_.wires.push_back({from, to});
  }

  void add_polygon(std::span<const Vec3> corners) {
    const Vec3 normal = cross(corners[1] - corners[0], corners.back() - corners[0]);
    if (normal == Vec3{}) return;
    const Vec3 x = normalized(corners[1] - corners[0]);
    const Frame frame{corners[0], x, cross(normalized(normal), x), normalized(normal)};
    Bounds box;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      box.include(frame.to_local(corners[i]));
      add_edge(corners[i], corners[(i + 1) % corners.size()]);
    }
    faces_.push_back(flat_in(frame, box));
  }

  void add_mesh(const Mesh& mesh, const Frame& frame) {
    for (const Triangle& triangle : mesh.triangles) {
      std::array<Vec3, 3> corners = mesh.corners(triangle);
      for (Vec3& corner : corners) corner = frame.to_world(corner);
      if (wanted_(Bounds::of(corners))) add_polygon(corners);
    }
  }

  /// Over the last face. `at(i, j)` goes around with i, and down the rows with j.
  template <class At>
  void add_net(std::size_t rows, const At& at) {
    for (std::size_t i = 0; i < wires_around; ++i) {
      for (std::size_t j = 0; j < rows; ++j) {
        const Vec3 here = at(i, j);
        result_.wires.push_back({here, at(i, j + 1), {&faces_.back()}});
        if (j > 0) result_.wires.push_back({here, at(i + 1, j), {&faces_.back()}});
      }
    }
  }

  const TrueFace* add_guide(const TrueFace& face) {
    return result_.guides.emplace_back(std::make_unique<TrueFace>(face)).get();
  }

  void add_rim(const Hoop& hoop, Layout layout) {
    if (hoop.radius_x == 0) return add_corner(hoop.frame.origin);
    const TrueFace* wall = add_guide(wall_through(hoop, layout));
    const TrueFace* plane = add_guide(flat_face(hoop.frame.z, hoop.frame.origin));
    for (std::size_t i = 0; i < wires_around; ++i)
      result_.wires.push_back({hoop.at(i), hoop.at(i + 1), {wall, plane}});
  }

  /// It leaves room for one more face, so that wires can point to them all.
  void add_ends(const std::array<Hoop, 2>& ends, Layout layout) {
    faces_.reserve(3);
    for (const Hoop& end : ends) {
      faces_.push_back(flat_in(end.frame, end.radius_x > 0 ? end.box() : Bounds{}));
      if (end.radius_x > 0) add_rim(end, layout);
    }
  }

  void add_wall(const Hoop& start, const Hoop& end) {
    faces_.push_back(wall_between(start, end));
    add_net(1, [&](std::size_t i, std::size_t j) { return (j == 0 ? start : end).at(i); });
    const Vec3& radii = faces_.back().radii;
    if (std::max(radii.y, 1 / radii.y) < 1.3) return;
    add_net(1, [&](std::size_t i, std::size_t j) {
      const Hoop& hoop = j == 0 ? start : end;
      const Vec3 round = normalized({wire_circle()[i].cos, radii.y * wire_circle()[i].sin, 0});
      return hoop.frame.to_world({hoop.radius_x * round.x, hoop.radius_y * round.y, 0});
    });
  }

  void add_straight_tube(const Hoop& start, const Hoop& end) {
    add_ends({start, end}, Layout::ruled);
    for (const Hoop* hoop : {&start, &end}) {
      if (hoop->radius_x == 0) add_corner(hoop->frame.origin);
    }
    add_wall(start, end);
  }

  void add_span(const Sweep& sweep, const Span& span, Index division) {
    const auto over = [&](Vec3 at, std::size_t end) {
      at.z = end == 0 ? dot(sweep.start_slope, at) : sweep.length + dot(sweep.end_slope, at);
      return sweep.frame.to_world(at);
    };
    const auto& [kind, last, controls, angle] = span.stroke;
    if (kind == Stroke::Kind::line) {
      // Either end may have no height, so it is two triangles.
      add_polygon(std::array{over(span.start, 0), over(last, 0), over(span.start, 1)});
      add_polygon(std::array{over(last, 1), over(span.start, 1), over(last, 0)});
      return;
    }
    const bool is_arc = kind == Stroke::Kind::arc;
    if (is_arc && span.radius() == 0) return;
    std::vector<Vec3> points;
    subdivide(
        span,
        [&](const Span& piece, int depth) {
          return is_arc ? std::abs(piece.stroke.angle) > 1.01 * wire_step : depth < 4;
        },
        [&](const Span& piece) { points.push_back(piece.start); });
    points.push_back(last);
    const double size = Bounds::of(points).diagonal();
    TrueFace& face = faces_.emplace_back(
        is_arc ? wall_through(hoop_of({shifted(sweep.frame, controls[0]), span.radius()}),
                              Layout::ruled)
               : TrueFace{.surface = TrueSurface(TrueSurface::Curtain{
                              sweep.frame, {span.start, controls[0], controls[1], last}}),
                          .layout = Layout::profile,
                          .frame = sweep.frame,
                          .radius = size,
                          .grain = size / 16});
    face.division = division;
    face.box = {};
    for (std::size_t i = 0; i < points.size(); ++i) {
      result_.wires.push_back({over(points[i], 0), over(points[i], 1), {&face}});
      for (std::size_t end = 0; end < 2; ++end) {
        face.box.include(face.frame.to_local(over(points[i], end)));
        if (i > 0)
          result_.wires.push_back(
              {over(points[i - 1], end), over(points[i], end), {&face, &faces_[end]}});
      }
    }
    // The curve bulges between the points.
    face.box =
        face.box.padded(size / 50 * (1 + length(sweep.start_slope) + length(sweep.end_slope)));
    add_edge(over(span.start, 0), over(span.start, 1));
    add_corner(over(span.start, 1));
  }

  const Bounds& extent_;
  const std::function<bool(const Bounds&)>& wanted_;
  Skeleton result_;
  std::vector<TrueFace>& faces_ = result_.faces;
  std::set<std::pair<Vec3, Vec3>> edges_;
};

}  // namespace

Skeleton skeleton_of(const Shape& shape, Index number, const Bounds& extent,
                     const Fineness& fineness, const std::function<bool(const Bounds&)>& wanted) {
  SkeletonBuilder builder(extent, wanted);
  std::visit(builder, shape);
  Skeleton result = builder.take();
  const auto finish = [&](TrueFace& face) {
    // The middle of a triangle on a ball sags further than that of a chord.
    const double share = face.layout == Layout::ball || face.layout == Layout::turned ? 3 : 8;
    face.sag = std::min(fineness.tolerance,
                        face.radius * std::pow(radians(std::min(fineness.angle, 90.0)), 2) / share);
    face.shape = number;
  };
  std::ranges::for_each(result.faces, finish);
  for (const auto& guide : result.guides) finish(*guide);
  return result;
}

}  // namespace deckmesh
