#pragma once

#include "formats/common/output/write_job.h"
#include "kernel/brep/lots.h"

namespace deckmesh {

/// What a CAD format needs besides the parts and their meshes. All is in the model's unit.
struct ShapeJob {
  const Model& model;
  Fineness fineness;
  /// What is to be taken off all coordinates.
  Vec3 offset;
  /// By part: the independent object that it is, whole and alone, or else `no_index`.
  std::vector<Index> objects;
  /// A part that is in none is its mesh. A body that is no part has `no_index`.
  std::function<std::vector<brep::Lot>()> lots;
  /// By part, if each is to have a file of its own.
  std::vector<std::filesystem::path> paths;
};

/// The lists number the parts, in rising order.
struct CadOutcome {
  /// Those that are written without their meshes.
  std::vector<std::size_t> true_solids;
  /// Those of them that have facets where the format could have held true surfaces.
  std::vector<std::size_t> faceted{};
  /// Those of them whose entities should have been fused, and still overlap.
  std::vector<std::size_t> unfused{};
};

}  // namespace deckmesh
