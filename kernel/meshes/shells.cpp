#include "kernel/meshes/shells.h"

#include <deque>
#include <map>

#include "kernel/meshes/edges.h"
#include "kernel/meshes/partition.h"
#include "kernel/meshes/subsets.h"
#include "kernel/meshes/wedges.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

DisjointSets joined_at_plain_edges(const Mesh& mesh) {
  DisjointSets sets(mesh.triangles.size());
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() == 2) sets.join(uses[0].triangle, uses[1].triangle);
  });
  return sets;
}

bool is_one_shell(const Mesh& mesh) {
  DisjointSets sets = joined_at_plain_edges(mesh);
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    if (sets.find(i) != 0) return false;
  }
  return true;
}

std::vector<Mesh> shells_of(const Mesh& mesh) {
  DisjointSets sets = joined_at_plain_edges(mesh);
  // Shells that only touch along an edge stay apart, as each is closed there by itself.
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() == 2) return;
    std::map<Index, int> balances;
    for (const EdgeUse& use : uses) balances[sets.find(use.triangle)] += use.rises ? 1 : -1;
    std::vector<Index> rest;
    for (const EdgeUse& use : uses) {
      if (balances[sets.find(use.triangle)] != 0) rest.push_back(use.triangle);
    }
    if (surplus_of(uses) != 0) {
      for (const Index triangle : rest) sets.join(rest[0], triangle);
      return;
    }
    // So do shells that share a face, even if rounding has tilted it.
    const std::vector<EdgeLeaf> leaves =
        leaves_around(mesh, uses[0].ends.first, uses[0].ends.second, rest, 1e-5);
    for (const auto& [i, j] : wedges_of(leaves)) sets.join(leaves[i].triangle, leaves[j].triangle);
  });
  Partition partition{mesh.vertices, {}};
  Index count = 0;
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    const Index shell = sets.find(i) == i ? count++ : partition.facets[sets.find(i)].back;
    partition.facets.push_back({mesh.triangles[i], no_index, shell, mesh.finish(i)});
  }
  return meshes_of(partition, count);
}

/// Shells, and which lies in which.
class Nest {
 public:
  explicit Nest(const Mesh& mesh) {
    std::vector<Bounds> boxes;
    for (Mesh& shell : shells_of(mesh)) {
      volumes_.push_back(volume(shell));
      boxes.push_back(shells_.emplace_back(std::move(shell)).bounds());
    }
    tree_ = BoxTree(boxes);
  }

  std::size_t size() const { return shells_.size(); }
  const Mesh& shell(std::size_t i) const { return shells_[i].mesh(); }
  bool has_inward_shell() const {
    return std::ranges::any_of(volumes_, [](double own) { return own <= 0; });
  }
  bool faces_outward(std::size_t i) const { return volumes_[i] > 0; }

  /// The shells around one, from the smallest.
  std::vector<Index> around(std::size_t inner) const {
    std::vector<Index> result;
    tree_.for_each_meeting(shells_[inner].bounds(), [&](Index outer) {
      const auto is_outside = [&](const Vec3& vertex) {
        return shells_[outer].side_of(vertex) == Side::outside;
      };
      if (std::abs(volumes_[outer]) > std::abs(volumes_[inner]) &&
          std::ranges::none_of(shell(inner).vertices, is_outside))
        result.push_back(outer);
    });
    std::ranges::sort(result, {}, [&](Index i) { return std::abs(volumes_[i]); });
    return result;
  }

  /// The outward shells that hold a fair share of an inward one, though not all of it.
  std::vector<Index> breached_by(std::size_t inner) const {
    std::vector<Index> result;
    std::vector<Vec3> points;
    tree_.for_each_meeting(shells_[inner].bounds(), [&](Index outer) {
      if (!faces_outward(outer)) return;
      if (points.empty()) points = points_within(shells_[inner]);
      const auto held = std::ranges::count_if(
          points, [&](const Vec3& point) { return shells_[outer].side_of(point) == Side::inside; });
      if (30 * static_cast<std::size_t>(held) > points.size()) result.push_back(outer);
    });
    return result;
  }

 private:
  std::deque<FaceMesh> shells_;
  std::vector<double> volumes_;
  BoxTree tree_;
};

}  // namespace

bool turn_outward(Mesh& mesh, Breaches breaches) {
  if (is_one_shell(mesh) && volume(mesh) > 0) return false;
  const Nest nest(mesh);
  if (!nest.has_inward_shell()) return false;
  mesh = {};
  bool any = false;
  for (std::size_t i = 0; i < nest.size(); ++i) {
    const std::size_t first = mesh.triangles.size();
    append(mesh, nest.shell(i));
    const std::vector<Index> around = nest.around(i);
    const std::size_t outermost = around.empty() ? i : around.back();
    if (nest.faces_outward(outermost) ||
        (breaches == Breaches::carve && !nest.breached_by(outermost).empty()))
      continue;
    for (std::size_t triangle = first; triangle < mesh.triangles.size(); ++triangle)
      turn_over(mesh, triangle);
    any = true;
  }
  return any;
}

std::vector<Vec3> points_within(const FaceMesh& closed) {
  const Mesh& mesh = closed.mesh();
  std::vector<Index> all(mesh.triangles.size());
  std::iota(all.begin(), all.end(), Index{0});
  // It is negative if the mesh faces inward.
  const double depth = thickness_of(mesh) / 4;
  std::vector<Vec3> result;
  for (const auto& [triangle, point] : spread_over(mesh, all, 128)) {
    const Vec3 behind = point - depth * normalized(normal_of(mesh, triangle));
    if (closed.side_of(behind) == Side::inside) result.push_back(behind);
  }
  return result;
}

std::vector<Mesh> bodies_of(const Mesh& solid, Breaches breaches) {
  const Nest nest(solid);
  std::vector<Mesh> bodies(nest.size());
  for (std::size_t i = 0; i < nest.size(); ++i) {
    std::vector<Index> around = nest.faces_outward(i) ? std::vector<Index>{} : nest.around(i);
    std::erase_if(around, [&](Index outer) { return !nest.faces_outward(outer); });
    if (!around.empty()) around = {around.front()};
    if (around.empty() && !nest.faces_outward(i) && breaches == Breaches::carve)
      around = nest.breached_by(i);
    if (around.empty()) append(bodies[i], nest.shell(i));
    for (const Index outer : around) append(bodies[outer], nest.shell(i));
  }
  std::erase_if(bodies, [](const Mesh& body) { return body.triangles.empty(); });
  for (Mesh& body : bodies) body = welded(body);
  return bodies;
}

Vec3 point_on_open_edge(const Mesh& mesh) {
  Vec3 result = mesh.vertices.front();
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (surplus_of(uses) != 0)
      result = 0.5 * (mesh.vertices[uses[0].ends.first] + mesh.vertices[uses[0].ends.second]);
  });
  return result;
}

}  // namespace deckmesh
