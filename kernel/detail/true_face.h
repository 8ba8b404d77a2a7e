#pragma once

#include "kernel/analytic/true_surface.h"
#include "kernel/bounds.h"

namespace deckmesh {

/// A smooth piece of the boundary of a shape.
struct TrueFace {
  /// How its facets are laid out.
  enum class Layout {
    flat,
    /// Straight strips between spokes, which are directions away from the frame's z.
    ruled,
    /// Spokes, and rows across them: a dish or a bend.
    turned,
    /// One curve that has no spokes: the rim of a bend, or a Bézier curve.
    profile,
    /// Triangles all over an ellipsoid.
    ball,
  };

  TrueSurface surface;
  Layout layout = Layout::flat;
  Frame frame{};
  /// In the frame. It may hold more of the surface than the face.
  Bounds box = Bounds::everything();
  /// Of an ellipsoid, or in proportion to those of an elliptic section.
  Vec3 radii{1, 1, 1};
  /// How far the axis of an eccentric cone moves along x for each step along z.
  double lean = 0;
  /// The furthest that it lies from its centre or axis.
  double radius = 0;
  /// A line may come near it twice within no less than this length.
  double grain = Bounds::infinity;
  /// The furthest that its ordinary facets lie from it.
  double sag = 0;
  Index shape = no_index;
  /// Faces of a shape with the same number are divided alike. Only a sweep has more than one.
  Index division = 0;

  bool is_curved() const { return layout != Layout::flat; }
  bool holds(const Vec3& point, double margin) const {
    const Vec3 local = frame.to_local(point);
    return box.padded(margin).meets({local, local});
  }

  /// Where a point lies from the origin of the frame, once the face is squeezed round. Faces that
  /// nearly coincide give nearly the same direction, whatever their frames.
  Vec3 round_of(const Vec3& point) const {
    const Vec3 local = frame.to_local(point);
    return frame.turn({(local.x - lean * local.z) / radii.x, local.y / radii.y, local.z / radii.z});
  }
  /// The reverse.
  Vec3 point_of(const Vec3& round) const {
    const double z = radii.z * dot(round, frame.z);
    return frame.to_world(
        {radii.x * dot(round, frame.x) + lean * z, radii.y * dot(round, frame.y), z});
  }
};

inline bool is_sphere(const TrueFace& face) {
  return face.layout == TrueFace::Layout::ball && face.radii.x == face.radii.y &&
         face.radii.x == face.radii.z;
}

inline TrueFace flat_face(const Vec3& normal, const Vec3& point) {
  return {TrueSurface(HalfSpace{normal, dot(normal, point)})};
}

/// A short stretch of a face or an edge, or a corner. It only shows where to look.
struct Wire {
  Vec3 from;
  Vec3 to;
  /// Those that it lies on, with nulls at the end. A straight edge or a plain corner has none.
  std::array<const TrueFace*, 3> faces{};

  std::span<const TrueFace* const> seat() const {
    return {faces.begin(), std::ranges::find(faces, nullptr)};
  }
};

}  // namespace deckmesh
