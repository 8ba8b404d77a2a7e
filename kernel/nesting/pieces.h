#pragma once

#include "kernel/nesting/nesting.h"

namespace deckmesh {

/// A region, or one part of it, in the tree of a `Nesting`.
struct RegionPiece {
  Index region = no_index;
  /// Before `cut_by` is taken out.
  Expression shape;
  /// Regions, as in `NestedRegion`.
  std::vector<Index> cut_by;
  /// Whether its region has other pieces, and whether this one lies in what the region pierces.
  bool is_parted = false;
  bool is_inner = false;
  std::vector<RegionPiece> daughters{};
};

/// The regions that show, from those that have no mother down. Where many pierce one, each of them
/// is parted into a daughter of it and the rest, since a program that tracks particles searches
/// daughters quickly, and the operands of a subtraction one by one.
std::vector<RegionPiece> pieces_of(const Scope& scope, const Nesting& nesting);

}  // namespace deckmesh
