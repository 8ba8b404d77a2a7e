#include "kernel/proximity/passage.h"

#include "kernel/geometry/half_spaces.h"

namespace deckmesh::proximity {
namespace {

using Polygon = std::vector<Vec3>;

/// Keeps what lies beyond the walls of a chunk when that is grown by `padding`.
void take_away(const Chunk& chunk, double padding, std::vector<Polygon>& polygons) {
  std::vector<Polygon> kept;
  const Chunk::Walls walls = chunk.walls();
  for (Polygon& polygon : polygons) {
    const bool is_clear = std::ranges::any_of(walls, [&](const Chunk::Wall& wall) {
      return std::ranges::all_of(
          polygon, [&](const Vec3& at) { return height_over(wall.plane, at) > padding; });
    });
    if (is_clear) {
      kept.push_back(std::move(polygon));
      continue;
    }
    for (const Chunk::Wall& wall : walls) {
      const HalfSpace within{wall.plane.normal, wall.plane.offset + padding};
      if (Polygon beyond = clip_polygon(polygon, within.opposite()); beyond.size() > 2)
        kept.push_back(std::move(beyond));
      polygon = clip_polygon(polygon, within);
    }
  }
  polygons = std::move(kept);
}

/// The surface of one body, where it lies within the other.
class BuriedSurface {
 public:
  /// `owner` is 0 for the first body.
  BuriedSurface(const Pair& pair, Index owner, const Vec3& slack)
      : owner_(owner),
        own_(owner == 0 ? pair.first() : pair.second()),
        other_(owner == 0 ? pair.second() : pair.first()),
        slack_(slack) {}

  void add(const Overlap& overlap) {
    const Chunk& own = owner_ == 0 ? overlap.couple.first : overlap.couple.second;
    const Chunk& other = owner_ == 0 ? overlap.couple.second : overlap.couple.first;
    overlap.lump.polytope.for_each_face([&](Index number, std::span<const Vec3> corners) {
      const Lump::Face face = overlap.lump.face(number);
      if (face.owner != owner_ || area_vector_of(corners) == Vec3{}) return;
      const Vec3 normal = normalized(area_vector_of(corners));
      const Vec3 step = dot(absolute(normal), slack_) * normal;
      for (Polygon& polygon : face.is_curved
                                  ? std::vector<Polygon>{{corners.begin(), corners.end()}}
                                  : outer_parts_of(corners, step, own.entity)) {
        Vec3 beyond = mean_of(polygon);
        if (face.is_curved) beyond = beyond - own.level_at(beyond).height * normal + step;
        const bool is_flush =
            other.height_at(beyond) >= 0 && (other_.solids().size() == 1 || !other_.holds(beyond));
        const bool is_inner = !face.is_curved && own_.has_several_entities() && own_.holds(beyond);
        if (is_flush || is_inner) continue;
        areas_.push_back(area_vector_of(polygon));
        polygons_.push_back(std::move(polygon));
      }
    });
  }

  /// Polygons count as joined across gaps of this width.
  bool has_two_patches(double gap) const {
    if (!is_crossed_twice(areas_)) return false;
    const std::vector<std::span<const Vec3>> hulls(polygons_.begin(), polygons_.end());
    std::vector<Vec3> patches;
    for (const std::vector<Index>& group : joined_groups(hulls, gap)) {
      Vec3& sum = patches.emplace_back();
      for (const Index polygon : group) sum = sum + areas_[polygon];
    }
    return is_crossed_twice(patches);
  }

 private:
  /// A flat face after a step outward, less what then lies in other chunks of its entity.
  std::vector<Polygon> outer_parts_of(std::span<const Vec3> corners, const Vec3& step,
                                      Index entity) const {
    std::vector<Polygon> parts{{corners.begin(), corners.end()}};
    for (Vec3& corner : parts[0]) corner = corner + step;
    const std::span<const Chunk> solids = own_.solids();
    if (solids.size() == 1 && solids[0].error == 0) return parts;
    own_.tree().for_each_meeting(Bounds::of(parts[0]), [&](Index chunk) {
      if (chunk < solids.size() && solids[chunk].entity == entity && !parts.empty())
        take_away(solids[chunk], length(step) / 2, parts);
    });
    return parts;
  }

  Index owner_;
  const Body& own_;
  const Body& other_;
  Vec3 slack_;
  std::vector<Polygon> polygons_;
  /// One for each polygon.
  std::vector<Vec3> areas_;
};

}  // namespace

bool passes_through(const Pair& pair, std::span<const Overlap> overlaps,
                    std::span<const Index> group, double tolerance) {
  // However much rounding there is, a face is moved by little against the size of the place.
  Vec3 slack = pair.slack(overlaps[group[0]].couple);
  slack = std::min(1.0, tolerance / magnitude(slack)) * slack;
  // The curved faces of neighbouring lumps may miss each other.
  const bool is_ragged =
      group.size() > 1 && std::ranges::any_of(group, [&](Index i) {
        return overlaps[i].couple.first.is_curved() || overlaps[i].couple.second.is_curved();
      });
  return std::ranges::any_of(std::array<Index, 2>{0, 1}, [&](Index owner) {
    BuriedSurface surface(pair, owner, slack);
    for (const Index i : group) surface.add(overlaps[i]);
    return surface.has_two_patches(2 * length(slack) + (is_ragged ? 2 * tolerance : 0));
  });
}

bool is_crossed_twice(std::span<const Vec3> patches) {
  if (patches.size() < 2) return false;
  const Vec3& largest =
      *std::ranges::max_element(patches, {}, [](const Vec3& v) { return dot(v, v); });
  // Patches that face the same way are one surface that something else has parted.
  return std::ranges::any_of(patches, [&](const Vec3& patch) {
    return dot(patch, largest) < 0.98 * length(patch) * length(largest);
  });
}

}  // namespace deckmesh::proximity
