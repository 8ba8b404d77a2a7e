#pragma once

#include "kernel/detail/detail.h"
#include "kernel/detail/true_face.h"

namespace deckmesh {

/// A circle on a ball along which it is matched with other faces.
struct Girdle {
  Spokes spokes;
  /// Its point is any on the circle.
  Focus focus;
};

/// The facets of an ellipsoid, as `Detail::sphere` has them but with no pushes. Foci and girdles
/// are on the unit sphere. If a `zone` is given, the tolerance holds only there.
UnitSphere refined_sphere(const TrueFace& ball, const Fineness& fineness,
                          std::span<const Focus> foci, std::span<const Girdle> girdles,
                          const std::optional<Bounds>& zone);

/// With those corners moved that lie at the foci.
UnitSphere pushed(UnitSphere sphere, std::span<const Focus> foci);

}  // namespace deckmesh
