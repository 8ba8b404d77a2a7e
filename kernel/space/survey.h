#pragma once

#include "kernel/analytic/locator.h"
#include "kernel/meshes/cells.h"
#include "kernel/space/arranged.h"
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
  /// Whether it is real and not confirmed, and neither noise nor a plant's rounding explains that.
  bool is_doubtful = false;
  /// Whether it is the thread or dot of noise that facets leave where the true surfaces
  /// touch. It joins nothing.
  bool is_speck = false;
  double volume = 0;
  /// On its boundary if `clearance` is zero.
  Vec3 point;
  /// How far `point` may move and stay in the cell, roughly.
  double clearance = 0;
  /// If the model has slack and the cell several holders, all the points that confirm it.
  std::vector<Vec3> witnesses;
};

/// A patch of the arrangement, between two cells.
struct Wall {
  const Patch& patch;
  Index front = no_index;
  Index back = no_index;
  /// Only in an outline: the region that shows here.
  Index owner = no_index;
};

/// A place where true surfaces touch.
struct TouchPoint {
  Vec3 point;
  /// Those that reach it, in rising order.
  std::vector<Index> cells;
};

/// All that the rules need to know of a model. Cell 0 reaches to infinity.
struct Survey {
  const Model& model;
  Locator locator;
  Scene scene;
  Arrangement arrangement;
  /// In an outline, each filled cell is a whole piece. Its holders are those that reach its walls.
  bool is_outline = false;
  /// One for each patch.
  std::vector<Wall> walls{};
  std::vector<Cell> cells{};
  std::vector<TouchPoint> touches{};

  const Vec3& vertex(Index number) const { return arrangement.vertices[number]; }
  /// Whether the true shapes have a point in the regions of a cell.
  bool agrees(const Vec3& point, const Cell& cell) const;
  /// The boundary of some cells, given in rising order.
  Mesh boundary_of(const std::vector<Index>& chosen) const;
  Mesh mesh_of(const std::vector<Index>& chosen_walls) const;

  /// The walls of each cell.
  std::vector<std::vector<Index>> walls_of{};
};

/// `arranged` has the facets of `model`, whose regions have these boxes. `is_hole[region]`, unless
/// that is empty, says that the region takes space and leaves it empty.
Survey survey_of(const Model& model, std::span<const Bounds> boxes, Arranged arranged,
                 const std::vector<bool>& is_hole = {});

/// Gives the cells the volumes that they have between the true surfaces.
void measure_truly(Survey& survey);

}  // namespace deckmesh
