#pragma once

#include "kernel/space/true_volumes.h"

namespace deckmesh {

/// A scene, and its arrangement.
struct Arranged {
  Scene scene;
  Arrangement arrangement;
  /// Whether it has only the patches that face empty space, rather than all.
  bool is_outline = false;
};

/// With the detail of `Rigour::parts` between each two shapes.
Arranged arrange_plainly(const Scope& scope);

/// Where three or more shapes meet, only an arrangement shows the edges and corners that come near
/// a curved surface. This looks along them, and starts anew with finer facets while they need that.
/// Touches among three shapes are common, costly and hold no volume, so they are optional.
Arranged arrange_thoroughly(SceneMaker& maker, Clipping clipping, bool with_touches = false);

/// With the topology of the true shapes, as far as `Rigour::rules` goes. The angle is at most the
/// usual one, whatever the scope says.
Arranged arrange_truly(Scope scope, Clipping clipping, bool with_touches = false);

/// The outline of an excerpt that is not cropped, with the facets of `arrange_truly`. Where many
/// objects all overlap, it takes a small share of the time.
Arranged arrange_outline(Scope scope);

/// An arrangement, and the parts on the sides of each patch.
struct ArrangedParts {
  Arranged arranged;
  std::vector<Sides> sides;
};

/// With the topology that the true parts have. They are as for the engines.
ArrangedParts arrange_parts(const Scope& scope, std::span<const Index> part_of_region,
                            Rigour rigour);

/// Facets that are fine enough for `true_volumes`. Finer ones would only cost time.
Fineness fineness_for_measuring(const Scope& scope);

/// The true volume of each part, to about 1e-7.
std::vector<TrueVolume> true_volumes(Scope scope, std::span<const Index> part_of_region,
                                     std::size_t part_count);

}  // namespace deckmesh
