#include "converters/solid.h"

#include <fmt/format.h>

#include "converters/steps/shape_list.h"
#include "kernel/geometry/angles.h"
#include "kernel/geometry/noise.h"
#include "kernel/mending/solidify.h"
#include "kernel/meshes/face_mesh.h"

namespace deckmesh::build {
namespace {

using Kind = Expression::Kind;

const Vec3& checked_point(const Vec3& point, std::string_view what) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!(std::abs(point[axis]) <= largest_size))
      throw InputError(
          fmt::format("{} must be within {:g} of zero, not {}", what, largest_size, point[axis]));
  }
  return point;
}

Vec3 checked_direction(const Vec3& direction, std::string_view what) {
  if (checked_point(direction, what) == Vec3{})
    throw InputError(fmt::format("{} has no length", what));
  return normalized(direction);
}

void check_sizes(std::initializer_list<double> sizes, std::string_view what) {
  for (const double size : sizes) {
    if (!(size > 0)) throw InputError(fmt::format("{} must be above zero, not {}", what, size));
    if (size < smallest_size || size > largest_size)
      throw InputError(fmt::format("{} must be from {:g} to {:g}, not {}", what, smallest_size,
                                   largest_size, size));
  }
}

Frame frame_at(const Place& place) {
  return frame_along(checked_direction(place.axis, "the axis"),
                     checked_point(place.centre, "the centre"));
}

Solid leaf(Shape shape) {
  return {std::make_shared<Solid::Node>(std::move(shape)), {}};
}

}  // namespace

Solid Solid::moved(const Vec3& step) const {
  Solid result = *this;
  result.frame_.origin = checked_point(frame_.origin + checked_point(step, "a move"), "a move");
  return result;
}

Solid Solid::turned(const Vec3& axis, double degrees, const Vec3& about) const {
  if (!std::isfinite(degrees)) throw InputError("an angle must be finite");
  const Vec3 along = checked_direction(axis, "the axis");
  const auto turn = [&](const Vec3& v) {
    const Vec3 kept = dot(along, v) * along;
    return kept + cos_degrees(degrees) * (v - kept) + sin_degrees(degrees) * cross(along, v);
  };
  const Vec3 origin = about + turn(frame_.origin - checked_point(about, "the point on the axis"));
  return {node_, {origin, turn(frame_.x), turn(frame_.y), turn(frame_.z)}};
}

/// `complement` stands for a difference.
Solid joined(Kind kind, const Solid& a, const Solid& b) {
  constexpr std::size_t most_shapes = 1'000'000;
  constexpr std::size_t deepest = 200;
  auto node = std::make_shared<Solid::Node>(kind, a, b);
  node->shape_count = a.node_->shape_count + b.node_->shape_count;
  node->depth = std::max(a.node_->depth + (node->takes_in(*a.node_, 0) ? 0 : 1),
                         b.node_->depth + (node->takes_in(*b.node_, 1) ? 0 : 1));
  if (node->shape_count > most_shapes)
    throw InputError(fmt::format("this solid has more than the limit of {} shapes", most_shapes));
  if (node->depth > deepest)
    throw InputError(
        fmt::format("this solid nests |, & and - more than the limit of {} deep", deepest));
  return {std::move(node), {}};
}

Solid operator|(const Solid& a, const Solid& b) {
  return joined(Kind::any_of, a, b);
}

Solid operator&(const Solid& a, const Solid& b) {
  return joined(Kind::all_of, a, b);
}

Solid operator-(const Solid& a, const Solid& b) {
  return joined(Kind::complement, a, b);
}

Solid box(const Vec3& size, const Vec3& centre) {
  check_sizes({size.x, size.y, size.z}, "the size of a box");
  return leaf(Box{frame_at({centre}), size / 2});
}

Solid ellipsoid(const Vec3& radii, const Vec3& centre) {
  check_sizes({radii.x, radii.y, radii.z}, "a radius");
  return leaf(Ellipsoid{frame_at({centre}), radii});
}

Solid cylinder(const std::array<double, 2>& radii, double length, const Place& place) {
  check_sizes({radii[0], radii[1]}, "a radius");
  check_sizes({length}, "a length");
  return leaf(Cylinder{frame_at(place), radii[0], radii[1], length});
}

Solid cone(const std::array<double, 2>& radii, double length, const Place& place) {
  check_sizes({radii[radii[0] == 0 ? 1 : 0], radii[radii[1] == 0 ? 0 : 1]}, "a radius");
  check_sizes({length}, "a length");
  return leaf(Cone{frame_at(place), radii[0], radii[1], length});
}

Solid torus(double radius, double tube_radius, const Place& place) {
  check_sizes({radius, tube_radius}, "a radius");
  if (tube_radius >= radius) throw InputError("the tube of a torus must have the smaller radius");
  const Frame start{{radius, 0, 0}, {-1, 0, 0}, {0, 0, 1}, {0, 1, 0}};
  return leaf(Bend{frame_at(place).place(start), radius, tube_radius, full_turn});
}

Solid half_space(const Vec3& normal, const Vec3& point) {
  const Vec3 outward = checked_direction(normal, "the normal");
  return leaf(HalfSpace{outward, dot(outward, checked_point(point, "the point"))});
}

Solid polyhedron(const Mesh& mesh) {
  Mesh given{mesh.vertices, mesh.triangles};
  for (Vec3& vertex : given.vertices) {
    checked_point(vertex, "a vertex");
    // Products of such numbers would be lost.
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(vertex[axis]) < smallest_size * smallest_size) vertex[axis] = 0;
    }
  }
  for (const Triangle& triangle : given.triangles) {
    if (std::ranges::max(triangle) >= given.vertices.size())
      throw InputError(fmt::format("a triangle names a vertex beyond the {} that there are",
                                   given.vertices.size()));
  }
  Solidified found = solidify(close_up(given, 0), {});
  if (!found.surface.triangles.empty())
    throw InputError("this mesh is not closed, so it bounds no solid");
  if (found.solids.empty()) throw InputError("this mesh has no volume");
  auto& [sound, crossing] = found.solids.front();
  return leaf(
      FaceSet{{}, std::make_shared<FaceMesh>(std::move(sound), FaceMesh::Record{true, crossing})});
}

}  // namespace deckmesh::build
