#include "kernel/arrangement/arrangement.h"

#include "kernel/arrangement/cut_solid.h"
#include "kernel/arrangement/ray_cast.h"
#include "kernel/exact/point_set.h"
#include "kernel/support/buckets.h"
#include "kernel/support/parallel.h"
#include "kernel/support/progress.h"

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

    Patch patch{std::move(surface.triangles), {}, {number}, {}, std::move(surface.finishes), number,
                std::move(surface.faces)};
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

/// What is kept of one solid's surface. It has only the vertices that its patches use.
struct Share {
  std::vector<Patch> patches;
  /// These come first. Other solids may have them too.
  std::vector<exact::Point> shared_points;
  exact::PointFactory factory;
  std::vector<Vec3> own_points;
  std::vector<bool> is_own_point_crowded;
};

Share share_of(const CutSolid& cut, std::vector<Patch> patches,
               const std::vector<bool>& is_crowded) {
  std::vector<Index> numbers(cut.vertices.size(), no_index);
  std::array<Index, 2> counts{};
  for (const Patch& patch : patches) {
    for (const Triangle& triangle : patch.triangles) {
      for (const Index vertex : triangle) {
        if (numbers[vertex] == no_index) numbers[vertex] = counts[cut.shared[vertex] ? 0 : 1]++;
      }
    }
  }
  Share share{std::move(patches),
              std::vector<exact::Point>(counts[0]),
              {},
              std::vector<Vec3>(counts[1]),
              std::vector<bool>(counts[1])};
  for (Index vertex = 0; vertex < numbers.size(); ++vertex) {
    Index& number = numbers[vertex];
    if (number == no_index) continue;
    if (cut.shared[vertex]) {
      share.shared_points[number] = cut.vertices[vertex];
    } else {
      share.own_points[number] = cut.vertices[vertex].at;
      share.is_own_point_crowded[number] = is_crowded[vertex];
      number += counts[0];
    }
  }
  for (Patch& patch : share.patches) {
    for (Triangle& triangle : patch.triangles) {
      for (Index& vertex : triangle) vertex = numbers[vertex];
    }
  }
  share.patches.shrink_to_fit();
  return share;
}

/// Gives equal points of different solids one number.
Arrangement weld(std::vector<Share>& shares) {
  const std::vector<std::size_t> shared_starts =
      running_totals(shares.size(), [&](std::size_t i) { return shares[i].shared_points.size(); });
  std::vector<const exact::Point*> shared(shared_starts.back());
  parallel_for(shares.size(), [&](std::size_t i) {
    std::size_t at = shared_starts[i];
    for (const exact::Point& point : shares[i].shared_points) shared[at++] = &point;
  });
  const std::vector<Index> firsts = exact::first_of_equals(
      shared.size(), [&](Index i) -> const exact::Point& { return *shared[i]; });

  // Each solid brings its own points, and then the shared ones that it is the first to have.
  const std::vector<std::size_t> starts = running_totals(shares.size(), [&](std::size_t i) {
    std::size_t count = shares[i].own_points.size();
    for (std::size_t k = shared_starts[i]; k < shared_starts[i + 1]; ++k)
      count += firsts[k] == k ? 1 : 0;
    return count;
  });
  Arrangement result{std::vector<Vec3>(starts.back()), {}, std::vector<char>(starts.back(), 1)};
  std::vector<Index> numbers(shared.size());
  parallel_for(shares.size(), [&](std::size_t i) {
    const Share& share = shares[i];
    std::size_t at = starts[i];
    for (std::size_t k = 0; k < share.own_points.size(); ++k, ++at) {
      result.vertices[at] = share.own_points[k];
      result.is_crowded[at] = share.is_own_point_crowded[k] ? 1 : 0;
    }
    for (std::size_t k = shared_starts[i]; k < shared_starts[i + 1]; ++k) {
      if (firsts[k] != k) continue;
      numbers[k] = static_cast<Index>(at);
      result.vertices[at++] = shared[k]->at;
    }
  });
  parallel_for(shares.size(), [&](std::size_t i) {
    const std::size_t shared_count = shares[i].shared_points.size();
    for (Patch& patch : shares[i].patches) {
      for (Triangle& triangle : patch.triangles) {
        for (Index& vertex : triangle) {
          vertex = vertex < shared_count ? numbers[firsts[shared_starts[i] + vertex]]
                                         : static_cast<Index>(starts[i] + vertex - shared_count);
        }
      }
    }
  });
  for (Share& share : shares) std::ranges::move(share.patches, std::back_inserter(result.patches));
  return result;
}

/// Neighbours follow each other, so what they share is in the cache and is soon freed. A solid that
/// is much work comes first, or it might keep one thread busy at the end.
std::vector<Index> cutting_order(std::span<const Solid> solids, const BoxTree& solid_tree,
                                 const Buckets<const Touch*>& touches_of) {
  std::vector<Index> order;
  solid_tree.for_each_meeting(Bounds::everything(), [&](Index solid) { order.push_back(solid); });
  std::stable_partition(order.begin(), order.end(), [&](Index solid) {
    return touches_of[solid].size() > 1000 || solids[solid].faces.size() > 100'000;
  });
  return order;
}

}  // namespace

Arrangement arrange(std::span<const Solid> solids, const PatchTest& is_wanted, Arrangement* whole) {
  const BoxTree solid_tree(solids.size(), [&](Index i) { return solids[i].bounds; });
  NearFaces near_faces;
  std::vector<Touch> touches = find_touches(solids, solid_tree, near_faces);
  const Buckets<const Touch*> touches_of(solids.size(), [&](auto add) {
    for (const Touch& touch : touches) {
      for (const Index solid : touch.solids) add(solid, &touch);
    }
  });

  std::vector<Share> shares(solids.size());
  std::vector<Share> whole_shares(whole != nullptr ? solids.size() : 0);
  std::vector<std::atomic<bool>> is_half_used(touches.size());
  const std::vector<Index> order = cutting_order(solids, solid_tree, touches_of);
  const Stage stage("cutting", order.size());
  parallel_for(order.size(), [&](std::size_t place) {
    stage.advance();
    const Index i = order[place];
    CutSolid cut = cut_solid(solids, i, touches_of[i]);
    for (const Touch* used : touches_of[i]) {
      const std::size_t number = used - touches.data();
      if (is_half_used[number].exchange(true)) touches[number].keep_only_constructions();
    }
    std::vector<Patch> patches = label_patches(solids, solid_tree, i, cut);
    const std::vector<bool> is_crowded = crowded_vertices(solids[i], near_faces[i]);
    if (whole != nullptr) whole_shares[i] = share_of(cut, patches, is_crowded);
    if (is_wanted) std::erase_if(patches, std::not_fn(std::cref(is_wanted)));
    shares[i] = share_of(cut, std::move(patches), is_crowded);
    shares[i].factory = std::move(cut.factory);
  });
  Arrangement result = weld(shares);
  if (whole != nullptr) *whole = weld(whole_shares);
  discard(shares);
  discard(touches);
  return result;
}

}  // namespace deckmesh
