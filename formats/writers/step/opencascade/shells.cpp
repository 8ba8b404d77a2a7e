#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Precision.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <map>
#include <unordered_map>

#include "formats/writers/step/opencascade/module.h"
#include "kernel/support/overloaded.h"

namespace deckmesh::step {
namespace {

gp_XYZ xyz_of(const Vec3& point) {
  return {point.x, point.y, point.z};
}

struct Knots {
  explicit Knots(const std::vector<double>& all) {
    std::map<double, int> distinct;
    for (const double knot : all) ++distinct[knot];
    values.Resize(1, static_cast<int>(distinct.size()), false);
    counts.Resize(1, values.Size(), false);
    int i = 0;
    for (const auto& [knot, count] : distinct) {
      values(++i) = knot;
      counts(i) = count;
    }
  }

  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger counts;
};

template <class Curve, class Convert>
Handle(Curve) spline_of(const brep::Spline& spline, const Convert& convert) {
  NCollection_Array1<decltype(convert(Vec3{}))> poles(1, static_cast<int>(spline.poles.size()));
  std::transform(spline.poles.begin(), spline.poles.end(), poles.begin(), convert);
  const Knots knots(spline.knots);
  return new Curve(poles, knots.values, knots.counts, static_cast<int>(spline.degree));
}

Handle(Geom_Curve) curve_of(const brep::Curve& curve, const std::array<double, 2>& range) {
  using Result = Handle(Geom_Curve);
  return std::visit(
      Overloaded{[](const brep::Line& line) -> Result {
                   return new Geom_Line(xyz_of(line.origin), xyz_of(line.direction));
                 },
                 [](const brep::Ellipse& ellipse) -> Result {
                   const gp_Ax2 axes = axes_of(ellipse.frame).Ax2();
                   if (ellipse.radius_x == ellipse.radius_y)
                     return new Geom_Circle(axes, ellipse.radius_x);
                   return new Geom_Ellipse(axes, ellipse.radius_x, ellipse.radius_y);
                 },
                 [&](const brep::Spline& spline) -> Result {
                   const Handle(Geom_BSplineCurve) whole = spline_of<Geom_BSplineCurve>(
                       spline, [](const Vec3& pole) { return gp_Pnt(xyz_of(pole)); });
                   whole->Segment(range[0], range[1]);
                   return whole.get();
                 }},
      curve);
}

Handle(Geom2d_Curve) trace_of(const brep::Spline& trace) {
  const double first = trace.knots.front();
  const Vec3 pace = (trace.poles.back() - trace.poles.front()) / (trace.knots.back() - first);
  if (trace.degree == 1 && std::abs(length(pace) - 1) < 1e-12) {
    const Vec3 origin = trace.poles.front() - first * pace;
    return new Geom2d_Line({origin.x, origin.y}, {pace.x, pace.y});
  }
  return spline_of<Geom2d_BSplineCurve>(trace,
                                        [](const Vec3& pole) { return gp_Pnt2d(pole.x, pole.y); });
}

Handle(Geom_Surface) rational_surface_of(const brep::RationalSurface& surface) {
  const auto count = [&](std::size_t axis) {
    return static_cast<int>(surface.knots[axis].size() - surface.degrees[axis] - 1);
  };
  TColgp_Array2OfPnt poles(1, count(0), 1, count(1));
  TColStd_Array2OfReal weights(1, count(0), 1, count(1));
  std::size_t i = 0;
  for (int u = 1; u <= count(0); ++u) {
    for (int v = 1; v <= count(1); ++v, ++i) {
      poles(u, v) = xyz_of(surface.poles[i]);
      weights(u, v) = surface.weights[i];
    }
  }
  const Knots around(surface.knots[0]);
  const Knots along(surface.knots[1]);
  return new Geom_BSplineSurface(poles, weights, around.values, along.values, around.counts,
                                 along.counts, static_cast<int>(surface.degrees[0]),
                                 static_cast<int>(surface.degrees[1]));
}

Handle(Geom_Surface) surface_of(const brep::Surface& surface) {
  using Result = Handle(Geom_Surface);
  return std::visit(
      Overloaded{
          [](const brep::Plane& plane) -> Result { return new Geom_Plane(axes_of(plane.frame)); },
          [](const brep::RoundWall& wall) -> Result {
            if (wall.half_angle == 0)
              return new Geom_CylindricalSurface(axes_of(wall.frame), wall.radius);
            return new Geom_ConicalSurface(axes_of(wall.frame), wall.half_angle, wall.radius);
          },
          [](const brep::Sphere& ball) -> Result {
            return new Geom_SphericalSurface(axes_of(ball.frame), ball.radius);
          },
          [](const brep::Torus& torus) -> Result {
            return new Geom_ToroidalSurface(axes_of(torus.frame), torus.bend_radius, torus.radius);
          },
          [](const brep::RationalSurface& rational) { return rational_surface_of(rational); }},
      surface);
}

/// Shells that touch have vertices of their own.
class ShellBuilder {
 public:
  explicit ShellBuilder(const brep::Brep& brep) : brep_(brep) {}

  TopoDS_Shell build(const std::vector<Index>& faces) {
    TopoDS_Shell shell;
    builder_.MakeShell(shell);
    for (const Index face : faces) builder_.Add(shell, face_of(brep_.faces[face]));
    set_tolerances(shell);
    shell.Closed(BRep_Tool::IsClosed(shell));
    return shell;
  }

 private:
  /// As wide as the gaps are, with room for a check that measures them in another way.
  void set_tolerances(const TopoDS_Shell& shell) {
    BRepLib::UpdateInnerTolerances(shell);
    for (const auto& [number, edge] : edges_) {
      const double tolerance = 1.5 * BRep_Tool::Tolerance(edge);
      builder_.UpdateEdge(edge, tolerance);
      for (const Index vertex : brep_.edges[number].vertices)
        builder_.UpdateVertex(vertices_[vertex], tolerance);
    }
  }

  const TopoDS_Vertex& vertex_of(Index number) {
    TopoDS_Vertex& vertex = vertices_[number];
    if (vertex.IsNull())
      builder_.MakeVertex(vertex, xyz_of(brep_.vertices[number]), Precision::Confusion());
    return vertex;
  }

  const TopoDS_Edge& edge_of(Index number) {
    TopoDS_Edge& edge = edges_[number];
    if (!edge.IsNull()) return edge;
    const brep::Edge& given = brep_.edges[number];
    builder_.MakeEdge(edge);
    if (given.curve)
      builder_.UpdateEdge(edge, curve_of(*given.curve, given.range), Precision::Confusion());
    builder_.Degenerated(edge, !given.curve);
    builder_.Add(edge, vertex_of(given.vertices[0]).Oriented(TopAbs_FORWARD));
    builder_.Add(edge, vertex_of(given.vertices[1]).Oriented(TopAbs_REVERSED));
    builder_.Range(edge, given.range[0], given.range[1]);
    return edge;
  }

  void add_traces(const brep::Face& given, const TopoDS_Face& face) {
    // Forward and reversed. Only a seam has both.
    std::map<Index, std::array<Handle(Geom2d_Curve), 2>> traces;
    for (const brep::Loop& loop : given.loops) {
      for (const brep::Coedge& coedge : loop) {
        if (coedge.trace.poles.empty()) continue;
        traces[coedge.edge][coedge.is_reversed ? 1 : 0] = trace_of(coedge.trace);
        if (coedge.trace.degree > 1) builder_.UpdateEdge(edge_of(coedge.edge), 2 * brep_.tolerance);
      }
    }
    for (const auto& [number, pair] : traces) {
      const TopoDS_Edge& edge = edge_of(number);
      if (pair[0] && pair[1]) {
        builder_.UpdateEdge(edge, pair[0], pair[1], face, 0);
      } else {
        builder_.UpdateEdge(edge, pair[0] ? pair[0] : pair[1], face, 0);
      }
      builder_.Range(edge, brep_.edges[number].range[0], brep_.edges[number].range[1]);
    }
  }

  TopoDS_Face face_of(const brep::Face& given) {
    TopoDS_Face face;
    builder_.MakeFace(face, surface_of(given.surface), Precision::Confusion());
    add_traces(given, face);
    for (const brep::Loop& loop : given.loops) {
      TopoDS_Wire wire;
      builder_.MakeWire(wire);
      for (const brep::Coedge& coedge : loop)
        builder_.Add(
            wire,
            edge_of(coedge.edge).Oriented(coedge.is_reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
      wire.Closed(true);
      builder_.Add(face, wire);
    }
    if (given.is_reversed) face.Reverse();
    return face;
  }

  const brep::Brep& brep_;
  BRep_Builder builder_;
  std::unordered_map<Index, TopoDS_Vertex> vertices_;
  std::unordered_map<Index, TopoDS_Edge> edges_;
};

}  // namespace

gp_Ax3 axes_of(const Frame& frame) {
  return {xyz_of(frame.origin), xyz_of(frame.z), xyz_of(frame.x)};
}

std::vector<TopoDS_Shape> shells_of(const brep::Brep& brep) {
  std::vector<TopoDS_Shape> shells;
  shells.reserve(brep.shells.size());
  for (const std::vector<Index>& faces : brep.shells)
    shells.push_back(ShellBuilder(brep).build(faces));
  return shells;
}

}  // namespace deckmesh::step
