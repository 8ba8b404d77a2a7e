#pragma once

#include "kernel/analytic/locator.h"
#include "kernel/faceting/excerpt.h"
#include "kernel/meshes/cells.h"
#include "kernel/space/owners.h"

namespace deckmesh {

/// A connected piece of space that no surface crosses.
struct Cell {
  /// The regions that hold it, in order.
  std::vector<Index> holders;
  /// The last of them, unless that is a hole.
  Index owner = no_index;
  bool in_world = false;
  /// Whether it is thicker than noise.
  bool is_real = false;
  /// Whether the analytic model has the same holders at `point`. If not, faceting may have made it.
  bool is_confirmed = false;
  double volume = 0;
  Vec3 point;
  /// How far `point` may move and stay in the cell, roughly.
  double clearance = 0;
  /// If the model has slack and the cell several holders, all the points that confirm it.
  std::vector<Vec3> witnesses;
};

/// A patch of the arrangement, between two cells.
struct Wall {
  Patch patch;
  Index front = no_index;
  Index back = no_index;
};

/// All that the rules need to know of a model. Cell 0 reaches to infinity.
struct Survey {
  const Model& model;
  Locator locator;
  Scene scene;
  std::vector<Vec3> vertices{};
  std::vector<Wall> walls{};
  std::vector<Cell> cells{};

  /// The boundary of some cells, given in rising order.
  Mesh boundary_of(const std::vector<Index>& chosen) const;
  Mesh mesh_of(const std::vector<Index>& chosen_walls) const;

  /// The walls of each cell.
  std::vector<std::vector<Index>> walls_of{};
};

/// `is_hole[region]` says that the region takes space and leaves it empty.
Survey survey_model(const Scope& scope, const std::vector<bool>& is_hole);

/// Of some objects of the scope. The excerpt must outlive it.
Survey survey_excerpt(const Excerpt& excerpt, const Scope& scope);
/// The same, where the scene of its facets has been arranged already.
Survey survey_excerpt(const Excerpt& excerpt, Scene scene, Arrangement arrangement);

}  // namespace deckmesh
