#pragma once

#include "kernel/space/survey.h"

namespace deckmesh {

/// Where the walls of two cells come within noise of each other without meeting. Shapes that were
/// meant to touch do so if they are turned, since their numbers are then rounded.
struct Graze {
  Vec3 point;
  std::array<Index, 2> cells{};
  /// Whether they lie face to face there.
  bool is_flush = false;
};

/// At most one of each kind for each two pieces, the flush ones first. A cell that is in no piece
/// has `no_index`.
std::vector<Graze> find_grazes(const Survey& survey, std::span<const Index> piece_of_cell);

}  // namespace deckmesh
