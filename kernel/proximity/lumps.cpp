#include "kernel/proximity/lumps.h"

#include "kernel/geometry/half_spaces.h"
#include "kernel/support/groups.h"

namespace deckmesh::proximity {
namespace {

/// The chunk over whose curved surface a point lies highest.
std::pair<Level, Index> highest_level(std::span<const Chunk* const> chunks, const Vec3& point) {
  std::pair<Level, Index> highest{{}, 0};
  for (Index i = 0; i < chunks.size(); ++i) {
    Level level = chunks[i]->level_at(point);
    level.height -= chunks[i]->error;
    if (level.height > highest.first.height) highest = {level, i};
  }
  return highest;
}

/// Only few are tried, as this is a short cut.
bool share_a_corner(std::span<const Vec3> first, std::span<const Vec3> second, double reach) {
  return first.size() * second.size() <= 256 && std::ranges::any_of(first, [&](const Vec3& own) {
           return std::ranges::any_of(
               second, [&](const Vec3& other) { return magnitude(own - other) <= reach; });
         });
}

Bounds box_within(std::span<const Chunk* const> chunks, Bounds box, double padding) {
  // The sides of a chunk's box must not take the place of its own faces.
  for (const Chunk* chunk : chunks)
    box = box.intersection(chunk->box.padded(2 * padding + chunk->box.diagonal() / 50));
  return box;
}

}  // namespace

Lump::Lump(std::span<const Chunk* const> chunks, const Bounds& box, double tolerance,
           double padding)
    : polytope(box_within(chunks, box, padding)) {
  const auto cut = [&](const HalfSpace& plane, const Face& face) {
    if (polytope.cut({plane.normal, plane.offset + padding}, static_cast<Index>(faces.size())))
      faces.push_back(face);
  };
  for (Index i = 0; i < chunks.size() && !polytope.empty(); ++i) {
    for (const auto& [plane, is_curved] : chunks[i]->walls()) cut(plane, {i, is_curved});
  }
  if (std::ranges::none_of(chunks, &Chunk::is_curved)) return;

  // The corner that is furthest out is cut off by a tangent plane, again and again.
  constexpr std::size_t most_faces = 20'000;
  while (faces.size() < most_faces) {
    Polytope::Corner* worst = nullptr;
    for (Polytope::Corner& corner : polytope.corners()) {
      if (std::isnan(corner.mark)) corner.mark = highest_level(chunks, corner.at).first.height;
      if (corner.mark > (worst == nullptr ? tolerance + padding : worst->mark)) worst = &corner;
    }
    if (worst == nullptr) return;
    const auto [level, owner] = highest_level(chunks, worst->at);
    const HalfSpace tangent{level.normal, dot(level.normal, chunks[owner]->furthest(level.normal))};
    worst->mark = 0;
    if (height_over(tangent, worst->at) > tolerance / 2 + padding) cut(tangent, {owner, true});
  }
}

void add_overlaps(const Couple& couple, double tolerance, double padding,
                  const std::optional<Bounds>& crop, std::vector<Overlap>& overlaps) {
  if (!couple.difference().holds_some({}, padded({}, padding))) return;
  if (couple.error() > tolerance) {
    for (const Couple& half : couple.halves())
      add_overlaps(half, tolerance, padding, crop, overlaps);
    return;
  }
  Lump lump(std::array{&couple.first, &couple.second}, crop.value_or(Bounds::everything()),
            tolerance, padding);
  if (lump.polytope.empty()) return;
  std::vector<Vec3> corners = lump.polytope.points();
  overlaps.push_back({couple, std::move(lump), std::move(corners)});
}

std::vector<std::vector<Index>> joined_groups(std::span<const std::span<const Vec3>> hulls,
                                              double reach, const Heed& heed) {
  if (hulls.size() == 1) return {{0}};
  std::vector<Chunk> chunks;
  chunks.reserve(hulls.size());
  for (const std::span<const Vec3> corners : hulls)
    chunks.emplace_back(Polygonal{corners}, no_index, Vec3{});
  const BoxTree tree(chunks.size(), [&](Index i) { return chunks[i].box; });
  DisjointSets sets(chunks.size());
  for (Index i = 0; i < chunks.size(); ++i) {
    tree.for_each_meeting(chunks[i].box.padded(reach), [&](Index other) {
      if (other >= i || (!heed && sets.find(i) == sets.find(other))) return;
      const Difference difference(chunks[i], chunks[other]);
      if (!share_a_corner(hulls[i], hulls[other], reach) &&
          !difference.holds_some({}, padded({}, reach)))
        return;
      sets.join(i, other);
      if (heed) heed(i, other, difference);
    });
  }
  return groups_in(sets, chunks.size());
}

std::vector<std::vector<Index>> joined_groups(std::span<const Overlap> overlaps, double reach,
                                              const Heed& heed) {
  std::vector<std::span<const Vec3>> hulls;
  hulls.reserve(overlaps.size());
  for (const Overlap& overlap : overlaps) hulls.emplace_back(overlap.corners);
  return joined_groups(hulls, reach, heed);
}

}  // namespace deckmesh::proximity
