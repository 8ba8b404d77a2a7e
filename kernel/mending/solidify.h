#pragma once

#include <optional>
#include <vector>

#include "kernel/mending/closure.h"

namespace deckmesh {

struct SolidifyOptions {
  /// How far apart rounding may have put points that were one.
  double slack = 0;
  bool fills_holes = false;
  /// Whether each outward shell, with its cavities, is a solid of its own.
  bool parts_shells = false;
};

struct SoundSolid {
  /// It is closed, faces outward, has no flat triangle and does not cross itself.
  Mesh mesh;
  /// Where the given triangles passed through each other.
  std::optional<Vec3> crossing{};
};

struct Solidified {
  std::vector<SoundSolid> solids;
  /// What bounds no solid: sheets, and bodies with holes together with the shells inside them.
  Mesh surface{};
  bool has_holes = false;
  Repairs repairs{};
};

/// The solid is the space that the closed shells wind around once or more, after those that are
/// inside out have been turned. If they need no mending, it has their very triangles.
///
/// Throws InputError if its finest details cannot be held in double precision.
Solidified solidify(Closure closure, const SolidifyOptions& options);

}  // namespace deckmesh
