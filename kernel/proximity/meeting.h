#pragma once

#include "kernel/proximity/enclosures.h"
#include "kernel/proximity/pair.h"

namespace deckmesh::proximity {

/// How the solids of two bodies, or the entities of one, lie to each other.
struct Meeting {
  /// Whether any come within rounding of each other.
  bool touches = false;
  /// The solid chunks that overlap by more than rounding.
  std::vector<Couple> overlaps;
  /// Whether only the exact kernel can tell if that is all.
  bool is_in_doubt = false;
  /// Whether an intricate mesh of one touches or holds the other.
  bool involves_skin = false;
  /// Those that leave no gap, by their numbers in their bodies. The skins of a body are all one
  /// node, with the number after its last solid.
  std::vector<Link> links;
};

Meeting meeting_of(const Pair& pair);
Meeting meeting_within(const Body& body, const Joints& joints);
/// Two bodies do not meet unless their boxes do when each is grown by this.
double reach_of(const Body& body);

/// Whether the surfaces cross within a box, so far that no move within rounding parts them.
bool surfaces_cross_in(const Pair& pair, const Bounds& box);

}  // namespace deckmesh::proximity
