#pragma once

#include "formats/writers/step/toolkit.h"
#include "kernel/brep/lots.h"

namespace deckmesh::step {

/// What is made of one part, in millimetres.
struct Solids {
  /// Given: the place of its own coordinates among those of the lots, or none if it is not wanted.
  std::optional<Frame> frame{};
  std::vector<std::shared_ptr<const CadShape>> shapes{};
  /// Whether one of them has facets in place of true surfaces.
  bool is_faceted = false;
  /// Whether some of them overlap.
  bool is_unfused = false;
  /// Whether something is missing, as not even its facets gave a sound solid.
  bool is_lacking = false;
};

/// Makes each body a solid that is valid, has its true volume, and has its faces where the true
/// shapes have them. `scale` is from the unit of the lots.
void make_solids(std::span<const brep::Lot> lots, double scale, std::span<Solids> parts);

/// For a mesh in millimetres. Null if it gives nothing sound.
std::shared_ptr<const CadShape> shape_of(const Mesh& mesh, bool is_solid);

}  // namespace deckmesh::step
