#pragma once

#include <map>
#include <optional>
#include <vector>

#include "kernel/arrangement/solid.h"
#include "kernel/detail/detailer.h"
#include "kernel/faceting/true_faces.h"
#include "kernel/faceting/used_shapes.h"

namespace deckmesh {

/// A model with exact polyhedra in place of its shapes: the input of both engines.
struct Scene {
  std::vector<Solid> solids;
  /// One for each region of the model, over `solids`.
  std::vector<Expression> regions;
  /// A box around each region. It is empty if the region lies outside the crop.
  std::vector<Bounds> region_bounds;
  /// If set, the regions end at the surface of this solid.
  std::optional<Index> world;
  /// Unless clipping is direct, the solid of each shape that has its own, or else `no_index`.
  std::vector<Index> solid_of_shape;
  Diagnostics warnings;
  /// By shape, the polyhedra that stand in for the sheets.
  std::map<Index, Mesh> closed_sheets;
  /// By solid, the first shape that gave it.
  std::vector<Index> shape_of_solid;
  /// By solid, whether half-spaces have cut it.
  std::vector<bool> is_clipped;
  /// Null if no shape is curved.
  std::shared_ptr<const Detailer> detailer;
  /// By solid.
  std::vector<TrueFaces> true_faces;
  /// Makes a solid again, on any thread.
  std::function<Solid(Index)> remake;

  /// Null if the face is true itself.
  const TrueFace* true_face(Index solid, Index face) const { return true_faces[solid][face]; }
};

enum class Clipping {
  /// A convex shape is cut by the half-spaces that it is intersected with, which is quick.
  direct,
  /// Each half-space is a solid of its own, and the engine does the cutting.
  by_engine,
  /// Half-spaces cut only each other, and the model's boundaries are solids too, whether or not a
  /// region uses them.
  with_boundaries,
};

enum class Storage {
  whole,
  /// Of a large model, most solids are shelved.
  lean,
};

/// Facets a model so that its solids meet each other where its true shapes do.
class SceneMaker {
 public:
  /// Every region must be bounded, at least within the crop. What the scope refers to must outlive
  /// it. Only a maker that is given `with_boundaries` can make scenes with them.
  SceneMaker(const Scope& scope, Clipping clipping, Rigour rigour);

  /// Throws InputError if faceting fails.
  Scene make(Clipping clipping, Storage storage = Storage::whole) const;

  /// From now on its scenes have only these regions, or all again if the list is empty.
  void choose(std::vector<bool> regions) { chosen_ = std::move(regions); }

  /// Takes in edges and corners of one of its scenes. Returns whether the next will be finer.
  bool look_along(std::span<const Wire> wires, bool with_touches);

 private:
  Scope scope_;
  UsedShapes used_;
  std::vector<bool> chosen_;
  std::shared_ptr<Detailer> detailer_;
};

}  // namespace deckmesh
