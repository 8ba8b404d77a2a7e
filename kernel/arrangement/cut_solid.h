#pragma once

#include <span>
#include <vector>

#include "kernel/arrangement/contacts.h"

namespace deckmesh {

/// A connected part of a solid's surface that no other surface crosses or touches along a line.
struct SurfacePatch {
  std::vector<Triangle> triangles;
  /// The triangle that stands for all of them, and the face that it is part of.
  Triangle sample{};
  Index sample_face = no_index;
  std::vector<Finish> finishes;
  std::vector<Index> faces;
};

/// The surface of one solid, triangulated so that it agrees with every surface that it meets.
struct CutSolid {
  std::vector<exact::Point> vertices;
  /// Owns the points where three surfaces meet.
  exact::PointFactory factory;
  /// Whether each vertex lies on another solid.
  std::vector<bool> shared;
  std::vector<SurfacePatch> patches;
};

/// `touches` are those that solid `number` takes part in.
CutSolid cut_solid(std::span<const Solid> solids, Index number,
                   std::span<const Touch* const> touches);

}  // namespace deckmesh
