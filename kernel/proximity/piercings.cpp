#include "kernel/proximity/piercings.h"

#include <map>

#include "kernel/analytic/analytic.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/face_mesh.h"
#include "kernel/proximity/lumps.h"

namespace deckmesh::proximity {
namespace {

using Role = Chunk::Role;

/// A triangle of a sheet, and the chunks of the other body that are near it.
struct Encounter {
  /// The sheet is the first of each.
  std::vector<Couple> couples;
  Vec3 slack;

  const Plate& plate() const { return std::get<Plate>(couples[0].first.form); }

  bool is_deep_after(const Vec3& move) const {
    return std::ranges::any_of(couples, [&](const Couple& couple) {
      const double tolerance = std::max(least_of(slack) / 8, 1e-7 * couple.size());
      return overlapping_part(couple, move, padded(slack, couple.error() > 0 ? tolerance : 0),
                              tolerance)
          .has_value();
    });
  }

  /// The triangle may lie just where two chunks meet, and be deep in neither. It is then in one of
  /// them when it is moved a little either way.
  bool is_pierced() const {
    const Vec3 step = 4 * length(slack) * plate().normal;
    return is_deep_after({}) || (is_deep_after(step) && is_deep_after(-step));
  }
};

/// Whether the walls that cut the sheet face opposite ways in it, as they do around a hole and do
/// not where its rim only reaches in.
bool is_cut_all_round(std::span<const Overlap> overlaps, std::span<const Index> group) {
  std::vector<Vec3> outward;
  for (const Index i : group) {
    const Overlap& overlap = overlaps[i];
    if (overlap.couple.second.role == Role::sheet) return true;
    const Vec3& up = std::get<Plate>(overlap.couple.first.form).normal;
    const auto add = [&](const Vec3& normal) {
      const Vec3 flat = normal - dot(normal, up) * up;
      if (length(flat) > 1e-6 * length(normal)) outward.push_back(normalized(flat));
    };
    if (const auto* skin = std::get_if<Plate>(&overlap.couple.second.form)) {
      add(skin->normal);
      continue;
    }
    overlap.lump.polytope.for_each_face([&](Index face, std::span<const Vec3> polygon) {
      if (overlap.lump.face(face).owner == 1) add(area_vector_of(polygon));
    });
  }
  if (outward.empty()) return false;
  const auto most_unlike = [&](const Vec3& given) {
    return *std::ranges::min_element(outward, {}, [&](const Vec3& own) { return dot(own, given); });
  };
  const Vec3 first = most_unlike(outward[0]);
  return dot(first, most_unlike(first)) < -0.4;
}

Clash clash_of(std::span<const Overlap> overlaps, std::span<const Index> group,
               const Model& model) {
  Clash clash{.is_through = is_cut_all_round(overlaps, group)};
  for (const Index i : group) {
    const Bounds box = Bounds::of(overlaps[i].corners);
    clash.extent.include(box);
    if (box.diagonal() / 10 < clash.clearance) continue;
    clash.clearance = box.diagonal() / 10;
    clash.point = mean_of(overlaps[i].corners);
  }
  // The middle is the better point, if the sheet and the solid are both there.
  const Vec3 middle = clash.extent.centre();
  for (const Index i : group) {
    const auto& [sheet, other] = overlaps[i].couple;
    const Plate& plate = std::get<Plate>(sheet.form);
    const Vec3 foot = middle - dot(plate.normal, middle - plate.corners[0]) * plate.normal;
    if (other.entity != no_index && distance_to(plate.corners, foot) <= length(sheet.slack) &&
        side_of(model.shapes[other.entity], foot) == Side::inside)
      clash.point = foot;
  }
  return clash;
}

/// A sheet that lies wholly in an intricate mesh meets none of its chunks.
std::optional<Clash> buried_sheet(const Body& holder, const Body& other, double slack) {
  for (const Body::Shell& sheet : other.shells()) {
    if (sheet.role != Role::sheet || !holder.is_intricate()) continue;
    const Plate& plate = *other.triangle(sheet.first);
    const Vec3 point = mean_of(plate.corners);
    const Vec3 step = 4 * slack * plate.normal;
    if (holder.holds(point + step) && holder.holds(point - step))
      return Clash{0, point, slack, bounds_of(sheet.set).intersection(holder.box())};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Clash> piercings_of(const Pair& pair, const std::optional<Bounds>& crop) {
  std::map<std::pair<bool, Index>, Encounter> encounters;
  pair.any_couple({}, 8 * pair.most_slack(), [&](const Couple& couple, const auto& numbers) {
    if (!couple.has(Role::sheet)) return false;
    const bool is_first = couple.first.role == Role::sheet;
    Encounter& encounter = encounters[{is_first, numbers[is_first ? 0 : 1]}];
    encounter.slack = pair.slack(couple);
    encounter.couples.push_back({is_first ? couple.first : couple.second,
                                 (is_first ? couple.second : couple.first).without_thickness()});
    return false;
  });
  std::vector<Overlap> overlaps;
  double reach = 0;
  for (const auto& [key, encounter] : encounters) {
    if (!encounter.is_pierced()) continue;
    reach = std::max(reach, length(encounter.slack));
    for (const Couple& couple : encounter.couples) {
      // Only so fine that the point which is reported lies in the true shape.
      const double room =
          couple.difference().holds_all({}, encounter.slack)
              ? couple.difference().least_escape({}, least_of(encounter.slack)).distance
              : couple.size();
      add_overlaps(couple, std::min(room / 20, couple.size() / 1000),
                   4 * noise * couple.first.box.magnitude(), crop, overlaps);
    }
  }

  std::vector<Clash> clashes;
  for (const std::vector<Index>& group : joined_groups(overlaps, reach))
    clashes.push_back(clash_of(overlaps, group, pair.first().model()));
  // The skin of a hollow pipe cuts a sheet in two rings, which are one place.
  const std::vector<Clash> all = clashes;
  std::erase_if(clashes, [&](const Clash& inner) {
    return std::ranges::any_of(all, [&](const Clash& outer) {
      return outer.extent.diagonal() > inner.extent.diagonal() &&
             outer.extent.padded(reach).holds(inner.extent);
    });
  });
  if (!clashes.empty()) return clashes;
  std::optional<Clash> buried = buried_sheet(pair.first(), pair.second(), pair.most_slack());
  if (!buried) buried = buried_sheet(pair.second(), pair.first(), pair.most_slack());
  if (buried && (!crop || crop->meets(buried->extent))) clashes.push_back(*buried);
  return clashes;
}

}  // namespace deckmesh::proximity
