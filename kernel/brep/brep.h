#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "kernel/mesh.h"

// A boundary representation, as CAD holds solids: faces on true surfaces, and edges on true curves.
// Curves and surfaces have the parameters that STEP gives them.
namespace deckmesh::brep {

struct Line {
  Vec3 origin;
  /// Of length 1.
  Vec3 direction;
};

/// In the frame's xy plane. `radius_x` is not the smaller, and a circle has two equal ones.
struct Ellipse {
  Frame frame;
  double radius_x = 0;
  double radius_y = 0;
};

/// A B-spline. Each knot is listed as often as it counts.
struct Spline {
  std::size_t degree = 1;
  std::vector<double> knots{};
  std::vector<Vec3> poles{};
};

using Curve = std::variant<Line, Ellipse, Spline>;

struct Plane {
  Frame frame;
};

/// It widens along the frame's z. With no angle it is a cylinder.
struct RoundWall {
  Frame frame;
  double radius = 0;
  double half_angle = 0;
};

struct Sphere {
  Frame frame;
  double radius = 0;
};

struct Torus {
  Frame frame;
  double bend_radius = 0;
  double radius = 0;
};

/// A rational B-spline surface. In the lists of poles and weights, v changes fastest.
struct RationalSurface {
  std::array<std::size_t, 2> degrees{};
  std::array<std::vector<double>, 2> knots{};
  std::vector<Vec3> poles{};
  std::vector<double> weights{};
};

using Surface = std::variant<Plane, RoundWall, Sphere, Torus, RationalSurface>;

struct Edge {
  /// Absent at a pole, where a whole line of a surface's parameters is one point.
  std::optional<Curve> curve;
  /// Of the curve's parameter, rising.
  std::array<double, 2> range{};
  std::array<Index, 2> vertices{no_index, no_index};
};

/// A face's use of an edge. The seam of a face that closes on itself is used twice.
struct Coedge {
  Index edge = no_index;
  bool is_reversed = false;
  /// The surface's u and v along the edge, as x and y. It is empty on a plane.
  Spline trace{};
};

using Loop = std::vector<Coedge>;

struct Face {
  Surface surface;
  /// Whether the solid lies on the side to which the surface's normal points.
  bool is_reversed = false;
  /// The outline, and then the holes. In u and v, each has the face on its left.
  std::vector<Loop> loops{};
};

struct Brep {
  std::vector<Vec3> vertices;
  /// None has more than two uses.
  std::vector<Edge> edges;
  std::vector<Face> faces;
  /// The faces that hang together by edges.
  std::vector<std::vector<Index>> shells;
  /// How far a spline may be from what it stands for.
  double tolerance = 0;
};

}  // namespace deckmesh::brep
