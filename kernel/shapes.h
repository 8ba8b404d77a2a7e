#pragma once

#include <array>
#include <memory>
#include <variant>

#include "kernel/mesh.h"

// The analytic shapes. Each is centred on the origin of its frame, and no size is negative.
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

/// More kinds will be added, so a visitor needs a case for the rest.
using Shape = std::variant<Box, Ellipsoid, Cylinder, Cone, Tetrahedron, HalfSpace, Polyhedron,
                           Parallelepiped, Revolution, Sheet>;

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
using OpenShape = std::variant<Panel, SphericalCap>;

}  // namespace deckmesh
