#pragma once

#include "kernel/proximity/pair.h"
#include "kernel/proximity/polytope.h"

namespace deckmesh::proximity {

/// What some chunks share, as a polytope that holds it.
struct Lump {
  /// What a face of the polytope stands for.
  struct Face {
    /// The place of its chunk among those given, or `no_index` for the box.
    Index owner = no_index;
    bool is_curved = false;
  };

  /// Its corners are within `tolerance` of the hulls, after those are grown by `padding`.
  Lump(std::span<const Chunk* const> chunks, const Bounds& box, double tolerance, double padding);

  Face face(Index number) const { return number == no_index ? Face{} : faces[number]; }

  Polytope polytope;
  std::vector<Face> faces;
};

/// The lump of a couple.
struct Overlap {
  Couple couple;
  Lump lump;
  std::vector<Vec3> corners;
};

/// Halves the couple until its error is at most `tolerance`, and adds what the halves share.
void add_overlaps(const Couple& couple, double tolerance, double padding,
                  const std::optional<Bounds>& crop, std::vector<Overlap>& overlaps);

/// Sorts the hulls of some sets of points into groups that are joined by gaps of at most `reach`.
/// `heed(i, j, their_difference)` is told of each two that are that close.
using Heed = std::function<void(Index, Index, const Difference&)>;
std::vector<std::vector<Index>> joined_groups(std::span<const std::span<const Vec3>> hulls,
                                              double reach, const Heed& heed = {});
std::vector<std::vector<Index>> joined_groups(std::span<const Overlap> overlaps, double reach,
                                              const Heed& heed = {});

}  // namespace deckmesh::proximity
