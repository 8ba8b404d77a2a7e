#pragma once

#include "kernel/arrangement/owners.h"
#include "kernel/cells.h"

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

/// `is_hole[region]` says that the region takes space and leaves it empty. `stand_in`, if given,
/// has the same regions over other shapes, and is faceted in place of the model.
Survey survey_model(const Model& model, const Fineness& fineness, const std::optional<Bounds>& crop,
                    const std::vector<bool>& is_hole, const Model* stand_in = nullptr);

}  // namespace deckmesh
