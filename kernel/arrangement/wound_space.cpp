#include "kernel/arrangement/wound_space.h"

#include "kernel/arrangement/self_cut.h"
#include "kernel/exact/rays.h"
#include "kernel/geometry/box_tree.h"
#include "kernel/meshes/crossings.h"
#include "kernel/meshes/edges.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/twins.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

/// Triangles that have the same winding number in front of them, and the same behind.
struct Patch {
  /// Its largest triangle.
  Index sample = no_index;
  double size = -1;
  int front = 0;
  int back = 0;
  /// Whether an earlier triangle lies in the same place, and so stands for it.
  bool is_covered = false;

  bool bounds_solid() const { return !is_covered && (front > 0) != (back > 0); }
};

class SpaceFinder {
 public:
  explicit SpaceFinder(const Mesh& closed) : mesh_{closed.vertices, {}} {
    const std::vector<Twin> twins = find_twins(closed);
    const std::vector<int> counts = net_counts(twins);
    for (Index i = 0; i < closed.triangles.size(); ++i) {
      result_.had_walls = result_.had_walls || !twins[i].agrees;
      // A flat triangle winds around nothing. Its neighbours then touch, and are cut to fit.
      if (counts[i] == 0 || is_flat(closed.vertices, closed.triangles[i])) continue;
      mesh_.triangles.push_back(closed.triangles[i]);
      counts_.push_back(counts[i]);
    }
    tree_ = BoxTree(mesh_);
  }

  WoundSpace run() {
    const std::vector<std::array<Index, 2>> crossings = find_crossings(mesh_, tree_);
    const SelfCut cut(mesh_, crossings);
    std::vector<Index> patch_of;
    std::vector<Patch> patches = patches_of(cut.mesh(), patch_of);
    parallel_for(patches.size(), [&](std::size_t i) { look_beside(cut, patches[i]); });

    std::vector<bool> is_cut(mesh_.triangles.size());
    for (const auto& [a, b] : crossings) is_cut[a] = is_cut[b] = true;
    Partition& boundary = result_.boundary;
    boundary.vertices = cut.mesh().vertices;
    std::vector<char> is_on_cut(boundary.vertices.size());
    for (Index i = 0; i < patch_of.size(); ++i) {
      const Patch& patch = patches[patch_of[i]];
      Triangle corners = cut.mesh().triangles[i];
      if (patch.front > 0) std::swap(corners[1], corners[2]);
      if (patch.bounds_solid()) boundary.facets.push_back({corners, no_index, 0});
      if (!is_cut[cut.origin(i)]) continue;
      for (const Index vertex : corners) is_on_cut[vertex] = 1;
      const bool is_lost = patch.front != patch.back && (patch.front > 0) == (patch.back > 0);
      if (is_lost && !result_.crossing) result_.crossing = middle_of(cut.mesh(), i);
    }
    for (const Facet& facet : boundary.facets) {
      const auto [a, b, c] = facet.corners;
      boundary.is_crowded.push_back(std::min({is_on_cut[a], is_on_cut[b], is_on_cut[c]}));
    }
    for (const Patch& patch : patches) {
      result_.has_excess = result_.has_excess || std::max(patch.front, patch.back) > 1;
      result_.has_deficit = result_.has_deficit || std::min(patch.front, patch.back) < 0;
      result_.had_walls = result_.had_walls || patch.front == patch.back;
    }
    result_.was_cut = !crossings.empty();
    return std::move(result_);
  }

 private:
  static std::vector<Patch> patches_of(const Mesh& mesh, std::vector<Index>& patch_of) {
    DisjointSets sets(mesh.triangles.size());
    for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
      if (uses.size() == 2 && surplus_of(uses) == 0) sets.join(uses[0].triangle, uses[1].triangle);
    });
    std::vector<Patch> patches;
    patch_of.resize(mesh.triangles.size());
    for (Index i = 0; i < patch_of.size(); ++i) {
      const Index first = sets.find(i);
      patch_of[i] = first == i ? static_cast<Index>(patches.size()) : patch_of[first];
      if (first == i) patches.emplace_back();
      Patch& patch = patches[patch_of[i]];
      if (const double size = magnitude(normal_of(mesh, i)); size > patch.size) patch = {i, size};
    }
    return patches;
  }

  exact::Plane plane_of(Index triangle) const {
    const auto [a, b, c] = mesh_.triangles[triangle];
    return {exact::Plane::Kind::through_points, false, &mesh_.vertices[a], &mesh_.vertices[b],
            &mesh_.vertices[c]};
  }

  /// Counts the triangles along a ray from the middle of the sample.
  void look_beside(const SelfCut& cut, Patch& patch) const {
    const Index own = cut.origin(patch.sample);
    const auto [a, b, c] = cut.mesh().triangles[patch.sample];
    const std::array corners{cut.point(a), cut.point(b), cut.point(c)};
    exact::PointFactory factory;
    const exact::Point start = factory.centroid(corners[0], corners[1], corners[2]);
    const exact::View view = exact::view_of(plane_of(own));
    Bounds ray = start.bounds();
    ray.high[view.axis] = Bounds::infinity;
    int above = 0;
    int here = 0;
    tree_.for_each_meeting(ray, [&](Index other) {
      const auto at = [&](std::size_t i) {
        return exact::Point{mesh_.vertices[mesh_.triangles[other][i]]};
      };
      const int facing = other == own ? view.facing : exact::facing_over(3, at, start, view.axis);
      if (facing == 0) return;
      const int side = other == own ? 0 : exact::SideTest(plane_of(other))(start);
      if (side == -facing) above += facing * counts_[other];
      if (side == 0) here += facing * counts_[other];
      patch.is_covered = patch.is_covered || (side == 0 && other < own);
    });
    patch.front = view.facing > 0 ? above : above + here;
    patch.back = view.facing > 0 ? above + here : above;
  }

  /// With one triangle for each set of twins.
  Mesh mesh_;
  std::vector<int> counts_;
  BoxTree tree_;
  WoundSpace result_;
};

}  // namespace

WoundSpace wound_space_of(const Mesh& closed) {
  return SpaceFinder(closed).run();
}

}  // namespace deckmesh
