#pragma once

#include "kernel/rules/object_groups.h"
#include "kernel/rules/rules.h"

namespace deckmesh {

/// Adds the objects that do not reach the outline of their group to the pieces that they lie in.
void add_buried_objects(std::span<const Index> group, std::span<ObjectContact* const> contacts,
                        std::span<Piece> pieces);

/// The connected pieces of all objects. `surveyed` has those of the groups, and `group_of` the
/// group of each object, or `no_index`.
std::vector<Piece> pieces_of_objects(std::span<const proximity::Body> bodies,
                                     std::span<const ObjectContact> contacts,
                                     std::span<const Index> group_of, std::vector<Piece> surveyed,
                                     const Model& model);

}  // namespace deckmesh
