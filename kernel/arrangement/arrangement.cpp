#include "kernel/arrangement/arrangement.h"

#include "kernel/arrangement/cut_solid.h"
#include "kernel/arrangement/ray_cast.h"
#include "kernel/buckets.h"
#include "kernel/exact/point_set.h"
#include "kernel/parallel.h"

namespace deckmesh {
namespace {

/// Labels the patches of one solid. A patch that also lies on an earlier solid is left to that one.
std::vector<Patch> label_patches(std::span<const Solid> solids, const BoxTree& solid_tree,
                                 Index number, CutSolid& cut) {
  std::vector<Patch> result;
  for (SurfacePatch& surface : cut.patches) {
    const auto [a, b, c] = surface.sample;
    exact::PointFactory factory;
    const exact::Point sample = factory.centroid(cut.vertices[a], cut.vertices[b], cut.vertices[c]);
    const exact::View view = exact::view_of(solids[number].faces[surface.sample_face].plane);

    Patch patch{std::move(surface.triangles), {}, {number}, {}, std::move(surface.finishes)};
    if (solids[number].faces[surface.sample_face].is_end) patch.ends.push_back(number);
    bool is_duplicate = false;
    solid_tree.for_each_meeting(sample.bounds(), [&](Index other) {
      if (other == number || is_duplicate) return;
      const Beside beside = look_beside(solids[other], sample, view.axis);
      is_duplicate = beside.on && other < number;
      if (beside.on_end) patch.ends.push_back(other);
      if (beside.above) (view.facing > 0 ? patch.front : patch.back).push_back(other);
      if (beside.below) (view.facing > 0 ? patch.back : patch.front).push_back(other);
    });
    if (is_duplicate) continue;
    std::ranges::sort(patch.front);
    std::ranges::sort(patch.back);
    std::ranges::sort(patch.ends);
    result.push_back(std::move(patch));
  }
  return result;
}

/// A convex solid comes close to itself only at a knife edge.
std::vector<bool> crowded_vertices(const Solid& solid, std::span<const std::atomic<bool>> is_near) {
  std::vector<bool> result(solid.vertices.size(), !solid.is_convex);
  const auto normal_of = [&](Index face) {
    return exact::SideTest(solid.faces[face].plane).normal();
  };
  for (Index face = 0; solid.is_convex && face < solid.faces.size(); ++face) {
    const auto is_at_knife_edge = [&](const Corner& corner) {
      if (solid.faces[corner.neighbour].finish == solid.faces[face].finish) return false;
      const Vec3 mine = normal_of(face);
      const Vec3 theirs = normal_of(corner.neighbour);
      return dot(mine, theirs) <= -0.9 * length(mine) * length(theirs);
    };
    if (!is_near[face] && std::ranges::none_of(solid.corners_of(face), is_at_knife_edge)) continue;
    for (const Corner& corner : solid.corners_of(face)) result[corner.vertex] = true;
  }
  return result;
}

/// Gives equal points of different solids one number.
Arrangement weld(const std::vector<CutSolid>& cuts, const std::vector<std::vector<bool>>& crowded,
                 std::vector<std::vector<Patch>>& patches) {
  std::size_t shared_count = 0;
  for (const CutSolid& cut : cuts) {
    shared_count +=
        static_cast<std::size_t>(std::count(cut.shared.begin(), cut.shared.end(), true));
  }
  exact::PointSet known(shared_count);
  std::vector<const exact::Point*> points;
  const auto point_at = [&](Index i) -> const exact::Point& { return *points[i]; };

  Arrangement result;
  for (std::size_t solid = 0; solid < cuts.size(); ++solid) {
    const CutSolid& cut = cuts[solid];
    std::vector<Index> numbers(cut.vertices.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const auto fresh = static_cast<Index>(points.size());
      numbers[i] = cut.shared[i] ? known.find_or_add(cut.vertices[i], fresh, point_at) : fresh;
      if (numbers[i] != fresh) continue;
      points.push_back(&cut.vertices[i]);
      result.is_crowded.push_back(cut.shared[i] || crowded[solid][i]);
    }
    for (Patch& patch : patches[solid]) {
      for (Triangle& triangle : patch.triangles) {
        for (Index& vertex : triangle) vertex = numbers[vertex];
      }
      result.patches.push_back(std::move(patch));
    }
  }
  result.vertices.reserve(points.size());
  for (const exact::Point* point : points) result.vertices.push_back(point->at);
  return result;
}

}  // namespace

Arrangement arrange(std::span<const Solid> solids) {
  std::vector<Bounds> boxes(solids.size());
  std::ranges::transform(solids, boxes.begin(), &Solid::bounds);
  const BoxTree solid_tree(boxes);

  NearFaces near_faces;
  const std::vector<Touch> touches = find_touches(solids, solid_tree, near_faces);
  const Buckets<const Touch*> touches_of(solids.size(), [&](auto add) {
    for (const Touch& touch : touches) {
      for (const Index solid : touch.solids) add(solid, &touch);
    }
  });

  std::vector<CutSolid> cuts(solids.size());
  std::vector<std::vector<Patch>> patches(solids.size());
  std::vector<std::vector<bool>> crowded(solids.size());
  parallel_for(solids.size(), [&](std::size_t i) {
    crowded[i] = crowded_vertices(solids[i], near_faces[i]);
    cuts[i] = cut_solid(solids, static_cast<Index>(i), touches_of[i]);
    patches[i] = label_patches(solids, solid_tree, static_cast<Index>(i), cuts[i]);
  });
  return weld(cuts, crowded, patches);
}

}  // namespace deckmesh
