#pragma once

#include <memory>

#include "kernel/model.h"

// Solids to build a model from; see converters/build.h. Each function throws InputError for a size
// that is not above zero, a direction of no length, or a number beyond the limits.
namespace deckmesh::build {

/// A shape, or shapes that are joined. It never changes, and is cheap to copy.
class Solid {
 public:
  struct Node;

  Solid(std::shared_ptr<const Node> node, const Frame& frame)
      : node_(std::move(node)), frame_(frame) {}

  Solid moved(const Vec3& step) const;
  /// Anticlockwise, for one at whom the axis points. The axis runs through `about`.
  Solid turned(const Vec3& axis, double degrees, const Vec3& about = {}) const;

 private:
  friend class ShapeList;
  friend Solid joined(Expression::Kind kind, const Solid& a, const Solid& b);

  std::shared_ptr<const Node> node_;
  Frame frame_;
};

Solid operator|(const Solid& a, const Solid& b);
Solid operator&(const Solid& a, const Solid& b);
Solid operator-(const Solid& a, const Solid& b);

/// Where a shape with an axis stands.
struct Place {
  Vec3 centre{};
  Vec3 axis{0, 0, 1};
};

Solid box(const Vec3& size, const Vec3& centre = {});
Solid ellipsoid(const Vec3& radii, const Vec3& centre = {});
/// Along z, the two radii are those along x and y.
Solid cylinder(const std::array<double, 2>& radii, double length, const Place& place = {});
/// The axis points from the first radius to the second. One of them may be zero.
Solid cone(const std::array<double, 2>& radii, double length, const Place& place = {});
/// `radius` is that of the circle along the middle of the tube, and must be the greater.
Solid torus(double radius, double tube_radius, const Place& place = {});
/// The side of a plane that its normal points away from.
Solid half_space(const Vec3& normal, const Vec3& point = {});
/// It must be closed. It is mended as a mesh from a file is.
Solid polyhedron(const Mesh& mesh);

}  // namespace deckmesh::build
