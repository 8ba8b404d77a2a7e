#pragma once

#include "kernel/nesting/convex.h"
#include "kernel/nesting/layers.h"

namespace deckmesh {

/// The place of a region in a tree where a daughter lies wholly in its mother and replaces it
/// there, and nothing else overlaps.
struct NestedRegion {
  Index mother = no_index;
  /// The regions whose shapes are to be taken out of it, in rising order.
  std::vector<Index> cut_by{};
};

/// For the regions that show. Facets can miss a shallow overlap between curved surfaces, so the
/// true shapes have the last word wherever they are convex, and in any doubt a region is cut rather
/// than nested.
std::vector<NestedRegion> nest(const Model& model, const Layers& layers);

/// A convex set that holds a region: the convex shapes that it is an intersection of, in a box a
/// little larger than it.
Convex hull_of(const Expression& region, std::span<const Shape> shapes);

}  // namespace deckmesh
