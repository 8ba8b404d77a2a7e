#pragma once

#include "kernel/analytic/true_surface.h"
#include "kernel/brep/tolerances.h"

// Where true surfaces meet, near a point of their facets. They may cross there, or only touch.
namespace deckmesh::brep {

/// Whether the surface comes to a point there, as a cone does.
bool is_pole(const TrueSurface& surface, const Vec3& point, double tolerance);

/// Whether two curved surfaces are the same, far around a point of the first.
bool coincide(const TrueSurface& a, const TrueSurface& b, const Vec3& point, double tolerance);

/// A point that two surfaces share.
struct Meeting {
  enum class Kind { crossing, touch_at_point, touch_along_curve };

  Vec3 point;
  Kind kind = Kind::crossing;
  /// Along their curve. At a crossing it is as long as the sine of their angle.
  Vec3 direction{};
};

class SurfacePair {
 public:
  /// The arguments must outlive it.
  SurfacePair(const TrueSurface& a, const TrueSurface& b, const Tolerances& tolerances)
      : a_(&a), b_(&b), tolerances_(&tolerances) {}

  double sine_at(const Vec3& point) const;
  /// From the further of the two.
  double distance_of(const Vec3& point) const;
  /// Onto the first, and then the second.
  Vec3 foot_of(const Vec3& point) const { return b_->foot_of(a_->foot_of(point)); }
  /// The smallest of their curves, or the size of the solid.
  double radius_near(const Vec3& point) const;
  /// Where they cross at less, they may be within the tolerance of a touch.
  double least_sine_at(const Vec3& point) const;
  std::optional<Meeting> meeting_near(const Vec3& start) const;
  /// Where they are parallel, if they are within the tolerance of each other there.
  std::optional<Meeting> touch_near(const Vec3& start) const;

 private:
  const TrueSurface* a_;
  const TrueSurface* b_;
  const Tolerances* tolerances_;
};

/// The two that cross most clearly at a point.
SurfacePair clearest_pair(std::span<const TrueSurface* const> surfaces, const Vec3& point,
                          const Tolerances& tolerances);

/// The point that all the surfaces share, or the nearest to that which is found.
Vec3 corner_near(std::span<const TrueSurface* const> surfaces, const Vec3& start,
                 const Tolerances& tolerances);

}  // namespace deckmesh::brep
