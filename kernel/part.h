#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernel/attributes.h"
#include "kernel/diagnostics.h"
#include "kernel/material.h"
#include "kernel/shapes.h"
#include "kernel/units.h"

namespace deckmesh {

/// A mesh around an origin of its own, which many parts may share. It is stretched along its axes,
/// and then set down in the frame.
struct PlacedForm {
  std::shared_ptr<const Mesh> form{};
  Frame frame{};
  Vec3 stretch{1, 1, 1};
};

/// One named mesh of the output.
struct Part {
  std::string name;
  /// The number of its object in the deck, from 1. A fused part has that of its first object.
  std::size_t object = 0;
  SourceLocation source;
  /// Absent if the deck gives none, or if the part is fused from several.
  std::optional<Material> material;
  /// A solid is closed and faces outward. Any other part has no volume.
  bool is_solid = true;
  Mesh mesh{};
  std::vector<Polyline> lines{};
  std::shared_ptr<const Attributes> attributes{};
  /// For glTF, this stands in the place of `mesh`.
  PlacedForm placed{};
  /// Of an independent object: how far its mesh may reach into a neighbour that it only touches, by
  /// the rounding of its file and by facets that span a hollow.
  double slack = 0;

  std::size_t triangle_count() const {
    return (placed.form ? *placed.form : mesh).triangles.size();
  }
};

/// How far the volume of a part's mesh is from the true one.
struct Misfit {
  std::string part;
  /// Of the true volume, roughly. It is negative if the mesh is too small.
  double share = 0;
};

/// Parts that do not overlap, and have the same triangles where they meet. Only independent objects
/// are left as they are.
struct Assembly {
  /// Of the coordinates and the tolerance.
  Unit unit;
  double tolerance = 0;
  std::vector<Part> parts;
  /// What was taken off all coordinates.
  Vec3 offset{};
  /// The worst of the parts, if that is more than 1%.
  std::optional<Misfit> misfit{};
};

}  // namespace deckmesh
