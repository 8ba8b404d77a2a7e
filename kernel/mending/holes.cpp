#include "kernel/mending/holes.h"

#include "kernel/geometry/box_tree.h"
#include "kernel/mending/rims.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/filling.h"
#include "kernel/meshes/spanning.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/winding_field.h"
#include "kernel/support/lazy.h"

namespace deckmesh {
namespace {

/// As long as the area within the loop, seen from where that is largest.
Vec3 area_within(std::span<const Vec3> loop) {
  Vec3 sum;
  for (std::size_t i = 2; i < loop.size(); ++i)
    sum = sum + cross(loop[i - 1] - loop[0], loop[i] - loop[0]);
  return 0.5 * sum;
}

Mesh cap_of(const OpenRim& rim) {
  return {rim, span_loop(rim)};
}

/// Whether one flat lid would close these triangles, as it would a dish but not a gutter.
bool has_level_rim(const Mesh& mesh, std::span<const Index> triangles, std::span<const Vec3> rim) {
  Vec3 up;
  for (const Index triangle : triangles) up = up + normal_of(mesh, triangle);
  const double play = length(up) * Bounds::of(rim).diagonal() / 20;
  return std::ranges::all_of(
      rim, [&](const Vec3& point) { return std::abs(dot(point - rim[0], up)) < play; });
}

/// Whether `inner` lies within `outer`, in its plane. `normal` is that of `outer`.
bool is_island(const OpenRim& inner, const OpenRim& outer, const Vec3& normal) {
  const Frame frame = frame_along(normal, outer[0]);
  std::vector<Vec3> seen;
  seen.reserve(outer.size());
  for (const Vec3& point : outer) seen.push_back(frame.to_local(point));
  const Bounds box = Bounds::of(seen);
  const double play = box.diagonal() / 1000;
  return box.high.z - box.low.z <= play && std::ranges::all_of(inner, [&](const Vec3& point) {
           const Vec3 local = frame.to_local(point);
           return std::abs(local.z) <= play && winding_number(seen, local) != 0;
         });
}

/// For each rim, the one in whose hole it is an island, or else itself.
std::vector<Index> shores_of(const std::vector<OpenRim>& rims) {
  std::vector<Vec3> areas;
  std::vector<Bounds> boxes;
  for (const OpenRim& rim : rims) {
    areas.push_back(area_within(rim));
    boxes.push_back(Bounds::of(rim).padded(Bounds::of(rim).diagonal() / 1000));
  }
  const BoxTree tree(boxes);
  std::vector<Index> by_size(rims.size());
  std::iota(by_size.begin(), by_size.end(), Index{0});
  std::ranges::stable_sort(by_size, std::greater(), [&](Index i) { return length(areas[i]); });
  std::vector<Index> shores(rims.size(), no_index);
  for (const Index inner : by_size) {
    Index& shore = shores[inner];
    tree.for_each_meeting({rims[inner][0], rims[inner][0]}, [&](Index outer) {
      if (shores[outer] != outer || !boxes[outer].holds(boxes[inner]) ||
          dot(areas[inner], areas[outer]) >= 0 ||
          (shore != no_index && length(areas[shore]) <= length(areas[outer])))
        return;
      if (is_island(rims[inner], rims[outer], areas[outer])) shore = outer;
    });
    if (shore == no_index) shore = inner;
  }
  return shores;
}

/// The first rim is the shore.
Hole hole_within(const std::vector<OpenRim>& rims, std::span<const Index> own) {
  Loops loops;
  Mesh apart;
  for (const Index rim : own) {
    loops.points.insert(loops.points.end(), rims[rim].begin(), rims[rim].end());
    loops.close_loop();
    append(apart, cap_of(rims[rim]));
  }
  if (own.size() == 1) return {std::move(apart), loops.points.size()};
  // Rims that touch or cross could leave the one face with other edges than theirs.
  Mesh face = fill_face(loops);
  Mesh both = apart;
  for (std::size_t i = 0; i < both.triangles.size(); ++i) turn_over(both, i);
  append(both, face);
  return {is_closed(welded(both)) ? std::move(face) : std::move(apart), loops.points.size()};
}

}  // namespace

Mesh take_bodies(Mesh& open) {
  const Components components = components_of(open);
  const Buckets<Index> triangles_of = components.triangles();
  std::vector<double> rim_lengths(components.size());
  std::vector<std::vector<Vec3>> rim_points(components.size());
  for_each_edge(open, [&](std::span<const EdgeUse> uses) {
    if (surplus_of(uses) == 0) return;
    const auto [a, b] = uses[0].ends;
    const Index component = components.of_triangle[uses[0].triangle];
    rim_lengths[component] += length(open.vertices[a] - open.vertices[b]);
    rim_points[component].insert(rim_points[component].end(), {open.vertices[a], open.vertices[b]});
  });
  const Lazy<WindingField> field;
  std::vector<char> is_body(components.size());
  parallel_for(components.size(), [&](std::size_t i) {
    const std::span<const Index> own = triangles_of[i];
    // A rim that is short for the area leaves no doubt, and that spares building the field.
    if (rim_lengths[i] * rim_lengths[i] < area_of(open, own)) {
      is_body[i] = 1;
      return;
    }
    const WindingField& all = field.get([&] { return WindingField(open); });
    const std::size_t count = components.size() > 1000 ? std::min<std::size_t>(own.size(), 64) : 64;
    double sum = 0;
    for (const auto& [triangle, point] : spread_over(open, own, count)) {
      // Other bodies around the point add whole turns.
      const double winding = all.at(point, triangle);
      sum += winding - std::copysign(std::floor(std::abs(winding) + 0.25), winding);
    }
    // The winding number on a triangle is a half less than just behind it.
    const double covered = 0.5 + std::abs(sum) / static_cast<double>(count);
    is_body[i] = covered >= (has_level_rim(open, own, rim_points[i]) ? 0.7 : 0.76) ? 1 : 0;
  });
  return take_out(open, components.spread({is_body.begin(), is_body.end()}));
}

std::vector<Hole> holes_of(const Mesh& open) {
  const std::vector<OpenRim> rims = open_rims_of(open);
  const std::vector<Index> shores = shores_of(rims);
  const Buckets<Index> rims_of_hole(rims.size(), [&](auto add) {
    for (const bool wants_shores : {true, false}) {
      for (Index i = 0; i < rims.size(); ++i) {
        if ((shores[i] == i) == wants_shores) add(shores[i], i);
      }
    }
  });
  std::vector<Hole> holes(rims.size());
  parallel_for(rims.size(), [&](std::size_t i) {
    if (shores[i] == i) holes[i] = hole_within(rims, rims_of_hole[i]);
  });
  std::erase_if(holes, [](const Hole& hole) { return hole.edges == 0; });
  return holes;
}

bool close_slits(Mesh& open, double slack) {
  const std::size_t count = open.triangles.size();
  for (const OpenRim& rim : open_rims_of(open)) {
    const double around = way_round(rim);
    // However coarse the file, a slit is far longer than it is wide.
    const double most_area = std::min(slack, around / 200) * around / 2;
    if (length(area_within(rim)) > most_area) continue;
    if (const Mesh cap = cap_of(rim); area(cap) <= most_area) append(open, cap);
  }
  if (open.triangles.size() == count) return false;
  open = welded(open);
  return true;
}

}  // namespace deckmesh
