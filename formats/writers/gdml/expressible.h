#pragma once

#include "kernel/detail/fineness.h"
#include "kernel/model.h"

namespace deckmesh::gdml {

/// Puts face sets in the place of the entities that GDML has no solids for, and says how many. From
/// then on those facets are the shapes, so their neighbours are cut to fit them. A mesh that
/// crosses itself is left out with a warning. `boxes` stay those of the regions.
void make_expressible(Model& model, std::span<Bounds> boxes, const Fineness& fineness,
                      const Unit& unit, Diagnostics& diagnostics);

/// The same shapes, measured from `origin`.
void move_to_origin(Model& model, const Vec3& origin);

}  // namespace deckmesh::gdml
