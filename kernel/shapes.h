#pragma once

#include <array>
#include <memory>
#include <variant>

#include "kernel/mesh.h"

// The analytic shapes. Each is centred on the origin of its frame unless it says otherwise, and no
// size is negative.
// The flat ends of a cylinder, a cone or a revolution count as inside it rather than on it.
namespace deckmesh {

struct Box {
  Frame frame;
  Vec3 half_size;
};

/// A sphere has three equal radii.
struct Ellipsoid {
  Frame frame;
  Vec3 radii;
};

/// Along the frame's z, with a round or elliptic section.
struct Cylinder {
  Frame frame;
  double radius_x = 0;
  double radius_y = 0;
  double length = 0;
};

/// Along the frame's z, from `start_radius` at the lower end. One radius may be zero.
struct Cone {
  Frame frame;
  double start_radius = 0;
  double end_radius = 0;
  double length = 0;
};

/// The corners may come in either order.
struct Tetrahedron {
  std::array<Vec3, 4> corners;
};

/// The points p with dot(normal, p) <= offset. The normal has length 1.
struct HalfSpace {
  Vec3 normal;
  double offset = 0;

  HalfSpace opposite() const { return {-normal, -offset}; }
};

/// Convex or not. The mesh is closed, faces outward, has no flat triangle and does not cross
/// itself.
struct Polyhedron {
  Mesh mesh;
};

/// The three edges that leave `corner` are right-handed.
struct Parallelepiped {
  Vec3 corner;
  std::array<Vec3, 3> edges;
};

/// A polygon turned about the frame's z. The polygon must not cross itself.
struct Revolution {
  struct Corner {
    double radius = 0;
    double height = 0;
    /// Whether the side from here to the next corner is a flat end.
    bool starts_end = false;
  };

  Frame frame;
  std::vector<Corner> profile;
};

class SheetSurface;

/// All of space that is behind the nearest part of a surface, which need not be closed.
struct Sheet {
  std::shared_ptr<const SheetSurface> surface;
};

/// A round bar that leaves the frame's origin along z, and bends around (bend_radius, 0, 0). If it
/// is thicker than that, what would lie beyond the axis of the bend is no part of it.
struct Bend {
  Frame frame;
  double bend_radius = 0;
  double radius = 0;
  /// In radians, up to a full turn.
  double angle = 0;
};

/// The part of a ball from z = `cut` upward.
struct Dish {
  Frame frame;
  double radius = 0;
  double cut = 0;
};

/// From a circle around the frame's origin to one around (offset, 0, length), both square to z.
struct EccentricCone {
  Frame frame;
  double start_radius = 0;
  double end_radius = 0;
  double length = 0;
  double offset = 0;
};

/// A piece of an outline in the xy plane, from the end of the piece before it.
struct Stroke {
  enum class Kind { line, arc, bezier };

  Kind kind = Kind::line;
  Vec3 end;
  /// The centre of an arc, or the two inner control points of a cubic Bézier curve.
  std::array<Vec3, 2> controls{};
  /// Of an arc, in radians and anticlockwise.
  double angle = 0;
};

/// Closed outlines, each starting where its last stroke ends. The first bounds the section, and the
/// others are holes. They may run either way round.
using Section = std::vector<std::vector<Stroke>>;

/// The points p over a section with dot(start_slope, p) <= z <= length + dot(end_slope, p).
struct Sweep {
  Frame frame;
  std::shared_ptr<const Section> section;
  double length = 0;
  Vec3 start_slope{};
  Vec3 end_slope{};
};

class FaceMesh;

/// A mesh from a file, set down in a frame. As a `Shape` it is closed and faces outward, but it may
/// cross itself.
struct FaceSet {
  Frame frame;
  std::shared_ptr<const FaceMesh> faces;
};

/// More kinds will be added, so a visitor needs a case for the rest.
using Shape =
    std::variant<Box, Ellipsoid, Cylinder, Cone, Tetrahedron, HalfSpace, Polyhedron, Parallelepiped,
                 Revolution, Sheet, Bend, Dish, EccentricCone, Sweep, FaceSet>;

/// A rectangle in the frame's xy plane, facing z. With a radius, it is bent around an axis that
/// runs along y through (0, 0, radius), and x measures the arc.
struct Panel {
  Frame frame;
  double x_low = 0;
  double x_high = 0;
  double y_low = 0;
  double y_high = 0;
  /// Zero for a flat panel.
  double bend_radius = 0;
};

/// The points of a sphere within `half_angle` radians of the frame's z, facing the centre.
struct SphericalCap {
  Frame frame;
  double radius = 0;
  double half_angle = 0;
};

/// A surface that holds no volume. More kinds will be added.
using OpenShape = std::variant<Panel, SphericalCap, FaceSet>;

/// A closed one ends with its first point.
struct Polyline {
  std::vector<Vec3> points;
  /// A drawing weight for each step from one point to the next, or none.
  std::vector<double> widths;
};

}  // namespace deckmesh
