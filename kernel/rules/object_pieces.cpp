#include "kernel/rules/object_pieces.h"

#include "kernel/analytic/entity_measures.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

using proximity::Body;
using proximity::Chunk;

/// The volume counts all its entities in full.
Piece piece_of(const Body& body, Index object) {
  Piece piece{{object}};
  for (const Index entity : entities_of(body.model().regions[object])) {
    const Shape& shape = body.model().shapes[entity];
    const auto* set = std::get_if<FaceSet>(&shape);
    piece.volume +=
        set != nullptr ? volume(set->faces->mesh()) : volume_of_entity(shape).value_or(0);
  }
  for (Chunk chunk : body.solids()) {
    while (chunk.error > chunk.box.diagonal() / 1000) chunk = chunk.halves()[0];
    Vec3 middle;
    for (const Vec3& way : {Vec3{3, 2, 1}, Vec3{1, -3, 2}, Vec3{-2, 1, 3}, Vec3{-3, 2, -1}})
      middle = middle + (chunk.furthest(way) + chunk.furthest(-way)) / 8;
    if (!body.holds(middle)) continue;
    piece.point = middle;
    piece.clearance = piece.volume / std::pow(body.box().diagonal(), 2) / 4;
    break;
  }
  return piece;
}

}  // namespace

void add_buried_objects(std::span<const Index> group, std::span<ObjectContact* const> contacts,
                        std::span<Piece> pieces) {
  const auto place_of = [&](Index object) {
    return static_cast<Index>(std::ranges::lower_bound(group, object) - group.begin());
  };
  // The pieces come first, so that each stands for what is joined to it.
  const auto count = static_cast<Index>(pieces.size());
  DisjointSets sets(count + group.size());
  std::vector<Index> nodes(group.size());
  std::iota(nodes.begin(), nodes.end(), count);
  for (Index piece = 0; piece < count; ++piece) {
    for (const Index object : pieces[piece].owners) nodes[place_of(object)] = piece;
  }
  for (const ObjectContact* contact : contacts) {
    const auto [low, high] = std::minmax(
        {sets.find(nodes[place_of(contact->first)]), sets.find(nodes[place_of(contact->second)])});
    if (high >= count) sets.join(low, high);
  }
  for (Index place = 0; place < group.size(); ++place) {
    if (const Index piece = sets.find(nodes[place]); nodes[place] >= count && piece < count)
      pieces[piece].owners.push_back(group[place]);
  }
}

std::vector<Piece> pieces_of_objects(std::span<const Body> bodies,
                                     std::span<const ObjectContact> contacts,
                                     std::span<const Index> group_of, std::vector<Piece> surveyed,
                                     const Model& model) {
  // The first pieces are the objects themselves, of which the surveyed ones stay empty.
  std::vector<Piece> pieces(bodies.size());
  parallel_for_many(bodies.size(), [&](std::size_t i) {
    if (group_of[i] == no_index && !bodies[i].solids().empty())
      pieces[i] = piece_of(bodies[i], static_cast<Index>(i));
  });
  DisjointSets sets(bodies.size() + surveyed.size());
  std::vector<bool> has_contact(bodies.size());
  for (const auto& [first, second, links, involves_skin, shared_volume] : contacts) {
    Piece& loser = pieces[group_of[second] == no_index ? second : first];
    loser.volume = std::max(0.0, loser.volume - shared_volume);
    // The survey has joined those that overlap. Rounding may have left a gap between others.
    const bool is_surveyed = group_of[first] != no_index && group_of[first] == group_of[second];
    if (first == second || (is_surveyed && shared_volume > 0)) continue;
    sets.join(first, second);
    has_contact[first] = has_contact[second] = true;
  }
  // The pieces of an object count as one, unless it is a single mesh with nothing resting on it.
  for (Piece& piece : surveyed) {
    for (const Index object : piece.owners) {
      if (has_contact[object] || model.regions[object].expression.operands.size() > 1)
        sets.join(static_cast<Index>(pieces.size()), object);
    }
    pieces.push_back(std::move(piece));
  }
  for (Index i = 0; i < pieces.size(); ++i) {
    if (sets.find(i) != i) pieces[sets.find(i)].take_in(std::exchange(pieces[i], {}));
  }
  std::erase_if(pieces, [](const Piece& piece) { return piece.owners.empty(); });
  return pieces;
}

}  // namespace deckmesh
