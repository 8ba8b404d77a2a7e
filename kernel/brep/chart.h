#pragma once

#include "kernel/analytic/true_surface.h"
#include "kernel/brep/brep.h"

namespace deckmesh::brep {

/// Two coordinates on a true surface, which make a *place*: x goes around it, and y along it. On a
/// round surface x is an angle from the seam, and so is y on a torus.
class Chart {
 public:
  explicit Chart(const TrueSurface& surface);

  /// For an ellipsoid, whose poles may be anywhere: the direction of a point from the centre, once
  /// it is squeezed to a ball.
  Vec3 direction_of(const Vec3& point) const;
  bool is_ball() const { return form_ == Form::ball; }
  void put_pole_at(const Vec3& direction);
  /// By an angle.
  void move_seam(int axis, double angle);
  /// Cuts an endless surface to a little more than these places, or at the tip of a cone if that is
  /// within the box of the face.
  void limit(const Bounds& places, const Bounds& face, double tolerance);

  /// Whether a coordinate is an angle that goes all the way round.
  bool is_closed(int axis) const { return axis == 0 ? form_ >= Form::wall : is_ring_; }
  bool is_flat() const { return form_ == Form::plane; }
  /// Of the places.
  const Bounds& box() const { return box_; }
  /// Whether the lower or the upper side of that box is a single point.
  bool has_pole(int side) const { return has_pole_[side]; }
  double distance_from_axis(const Vec3& point) const;

  /// Its angles are those nearest to the ones of `near`.
  Vec3 place_of(const Vec3& point, const Vec3& near) const;
  Vec3 point_at(const Vec3& place) const;
  /// The curve on which a closed coordinate is zero. It runs as the other rises.
  Curve seam(int axis) const;

  /// As CAD holds it. Its normal is that of the true surface.
  Surface surface() const;
  /// From a place to the u and v of that, and back.
  Vec3 parameters_of(const Vec3& place) const;
  Vec3 place_at(const Vec3& parameters) const;

 private:
  enum class Form { plane, curtain, wall, ball, torus };

  void set_quadric(const TrueSurface::Quadric& quadric);
  Vec3 local(const Vec3& point) const;
  /// The distance from the axis and the height, in `axes_`.
  std::array<double, 2> profile_at(double y) const;
  double parameter_scale() const;
  RationalSurface rational_surface() const;

  Form form_ = Form::plane;
  /// For a quadric these need be neither square nor of length 1.
  Frame axes_;
  /// Whether CAD has no name for it.
  bool is_rational_ = false;
  bool is_ring_ = false;
  /// The radius of a wall where y is 0, or that of the bend of a torus.
  double radius_ = 0;
  double slope_ = 0;
  double tube_radius_ = 0;
  /// The angle around the tube of a torus where y is 0.
  double tube_seam_ = 0;
  Spline bezier_;
  Bounds box_;
  std::array<bool, 2> has_pole_{};
};

}  // namespace deckmesh::brep
