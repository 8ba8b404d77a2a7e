#pragma once

#include <boost/container/small_vector.hpp>

#include "kernel/proximity/strips.h"

// Each object is taken as a union of convex *chunks*. Where a true shape is hollow, a chunk is the
// convex hull of a piece of it, and is halved until it is close enough for the question in hand.
namespace deckmesh::proximity {

/// A cylinder or a cone, which may be eccentric.
struct Tube {
  std::array<Vec3, 2> centres;
  std::array<double, 2> radii{};
  Vec3 axis;
};

/// Of a bend, by at most a right angle around the z of its frame.
struct Slice {
  Frame frame;
  double bend_radius = 0;
  double radius = 0;
  /// Toward its two ends, in the frame.
  std::array<Vec3, 2> arms;
};

/// Of a sweep whose ends do not cross.
struct Prism {
  const Sweep* sweep = nullptr;
  Strip strip;
};

struct Polygonal {
  std::span<const Vec3> corners;
  std::span<const HalfSpace> walls{};
  /// As in `MeshCell`.
  double warp = 0;
};

/// A triangle of a surface.
struct Plate {
  std::array<Vec3, 3> corners;
  Vec3 normal;
  /// How far it reaches behind. That tells two solids that overlap flush from two that touch.
  double thickness = 0;
};

/// How a point lies to a curved surface.
struct Level {
  double height = -Bounds::infinity;
  Vec3 normal{};
};

struct Chunk {
  using Form = std::variant<Box, Ellipsoid, Dish, Tube, Slice, Prism, Polygonal, Plate>;
  enum class Role {
    solid,
    /// Part of the surface of a mesh that is too intricate to be cut into convex solids.
    skin,
    /// Part of a surface that bounds no solid.
    sheet,
  };
  struct Wall {
    HalfSpace plane;
    /// Whether it only stands for a curved surface.
    bool is_curved = false;
  };
  using Walls = boost::container::small_vector<Wall, 8>;

  Chunk(const Form& given, Index of_entity, const Vec3& its_slack, Role its_role = Role::solid);

  /// A point of the hull that is furthest that way.
  Vec3 furthest(const Vec3& direction) const;
  /// They bound it, together with its curved surface.
  Walls walls() const;
  /// Over the true curved surface, if it has one.
  Level level_at(const Vec3& point) const;
  /// The same over all its faces. It is negative within the true shape.
  double height_at(const Vec3& point) const;
  /// Only for one with an error.
  std::array<Chunk, 2> halves() const;
  /// A plate becomes its bare triangle. Any other stays as it is.
  Chunk without_thickness() const;
  bool is_curved() const;

  Form form;
  /// Into `Model::shapes`, or `no_index` for a surface.
  Index entity;
  /// As `Model::slack`.
  Vec3 slack;
  Role role;
  /// How far the hull may reach beyond the true shape.
  double error = 0;
  Bounds box;
};

}  // namespace deckmesh::proximity
