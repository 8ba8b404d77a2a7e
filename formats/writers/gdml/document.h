#pragma once

#include "formats/common/output/write_job.h"
#include "formats/writers/gdml/materials.h"
#include "formats/writers/gdml/solids.h"

namespace deckmesh::gdml {

/// One placement of a volume.
struct Placed {
  Solid solid;
  /// Around it, from any origin that all share.
  Bounds box;
  /// Null for a hollow, which is of the world's material.
  const Part* part = nullptr;
  /// An earlier entry, or `no_index` for the world.
  Index mother = no_index;
  /// Whether it may share its volume with other placements of its template.
  bool is_repeated = false;
  /// Whether it is the piece of its part that lies in another.
  bool is_inner = false;
};

/// The point that all coordinates should be measured from, so that a model far out keeps its
/// digits. `unit` is that of the bounds.
Vec3 origin_for(const Bounds& bounds, const Unit& unit);

/// The frames of the solids are measured from `origin`, and `bounds` from zero.
void write_document(const WriteJob& job, std::span<const Placed> placements, Solids& solids,
                    const Bounds& bounds, const Vec3& origin, OutputFiles& files);

}  // namespace deckmesh::gdml
