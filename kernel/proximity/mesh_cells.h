#pragma once

#include <optional>
#include <vector>

#include "kernel/shapes.h"

namespace deckmesh::proximity {

/// A convex solid with flat faces.
struct MeshCell {
  std::vector<Vec3> corners;
  std::vector<HalfSpace> walls;
  /// How far the faces of the mesh may be from those planes.
  double warp = 0;
};

/// Cuts a solid that does not cross itself along the planes of its faces. Faces that are within
/// `flatness` of one plane count as one. Nothing comes of it if the cells would be many, or do not
/// add up to its volume.
std::optional<std::vector<MeshCell>> cells_of(const Mesh& solid, double flatness);

/// The one cell of a closed mesh that is convex within `flatness`.
std::optional<MeshCell> as_one_cell(const Mesh& solid, double flatness);

}  // namespace deckmesh::proximity
