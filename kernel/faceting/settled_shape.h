#pragma once

#include <array>
#include <optional>
#include <tuple>
#include <variant>
#include <vector>

#include "kernel/arrangement/flat.h"
#include "kernel/mesh.h"

// Shapes after their meant coincidences have been made exact. A surface that several shapes share
// is given by the very same numbers in each, and faceting depends on those numbers alone.
namespace deckmesh {

/// An ellipse with unit axes u and v.
struct Ring {
  Vec3 centre;
  Vec3 u;
  Vec3 v;
  double radius_u = 0;
  double radius_v = 0;

  auto operator<=>(const Ring&) const = default;
};

/// A box, or with no top a tetrahedron. The walls go round anticlockwise, seen from above.
struct SettledBlock {
  std::vector<Flat> walls;
  Flat bottom;
  std::optional<Flat> top;

  auto operator<=>(const SettledBlock&) const = default;
};

/// `direction` points from the bottom to the top, along u x v.
struct SettledCylinder {
  Ring ring;
  Vec3 direction;
  Flat bottom;
  Flat top;

  auto operator<=>(const SettledCylinder&) const = default;
};

/// An end with no plane is the apex. The ring is the widest of all cones with this surface.
struct SettledCone {
  Ring ring;
  Vec3 apex;
  bool narrows_upward = true;
  std::optional<Flat> bottom;
  std::optional<Flat> top;

  auto operator<=>(const SettledCone&) const = default;
};

/// The axes are right-handed, and the third has the radius that differs most from the others.
struct SettledEllipsoid {
  Vec3 centre;
  std::array<Vec3, 3> axes;
  Vec3 radii;

  auto operator<=>(const SettledEllipsoid&) const = default;
};

/// The profile goes round anticlockwise in the plane of radius and height. The ring is a unit
/// circle.
struct SettledRevolution {
  Ring ring;
  Vec3 direction;
  /// Radius, dot(direction, p), and whether a flat end starts here.
  std::vector<std::tuple<double, double, bool>> profile;

  auto operator<=>(const SettledRevolution&) const = default;
};

struct SettledMesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  std::vector<Finish> finishes{};

  auto operator<=>(const SettledMesh&) const = default;
};

/// `std::monostate` is a shape no thicker than noise.
using SettledShape = std::variant<std::monostate, Flat, SettledBlock, SettledCylinder, SettledCone,
                                  SettledEllipsoid, SettledRevolution, SettledMesh>;

}  // namespace deckmesh
