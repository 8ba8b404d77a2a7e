#pragma once

#include "kernel/arrangement/contacts.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {

/// An open convex piece of space within a solid. Any closed surface winds around a point that is
/// behind all its faces, so the solid need not be convex.
struct Core {
  explicit Core(const Solid& solid);

  /// Of a solid with few faces, the core is all that is behind them.
  std::vector<exact::Plane> walls;
  std::vector<exact::SideTest> tests;
  /// Otherwise it is this ball, which is well clear of them.
  Vec3 centre;
  double radius = 0;
};

/// Cuts the contacts back to what lies outside the cores, and returns whether anything went. Where
/// n solids all overlap, that spares most of their n³ crossings. What is cut after that is still
/// exact, except strictly within the solids of those cores.
bool drop_buried_contacts(Touch& touch, std::span<const Solid> solids,
                          std::span<const Core* const> cores);

}  // namespace deckmesh
