#pragma once

#include <vector>

#include "kernel/meshes/face_mesh.h"

// A shell is a set of triangles that edges join.
namespace deckmesh {

/// What an inward shell means if it lies partly in an outward one.
enum class Breaches {
  /// It is a body of its own that is inside out.
  stand_alone,
  /// It is a hollow that has broken through the wall.
  carve,
};

/// Makes the outermost shells of a closed mesh face outward; those within turn with them. Returns
/// whether any was turned.
bool turn_outward(Mesh& mesh, Breaches breaches = Breaches::stand_alone);

/// Each outward shell of a solid, together with its cavities.
std::vector<Mesh> bodies_of(const Mesh& solid, Breaches breaches = Breaches::stand_alone);

/// About a hundred points a little under its surface, whichever way it faces.
std::vector<Vec3> points_within(const FaceMesh& closed);

/// The middle of an edge that is not run through equally often both ways, or else any vertex.
Vec3 point_on_open_edge(const Mesh& mesh);

}  // namespace deckmesh
