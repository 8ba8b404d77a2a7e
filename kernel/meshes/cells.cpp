#include "kernel/meshes/cells.h"

#include <numbers>

#include "kernel/geometry/box_tree.h"
#include "kernel/geometry/triangles.h"
#include "kernel/meshes/edges.h"
#include "kernel/support/disjoint_sets.h"
#include "kernel/support/progress.h"

namespace deckmesh {
namespace {

/// One side of a facet, as it leaves an edge. Side 2f is the back of facet f, and 2f + 1 its front.
struct Leaf {
  Index part;
  Index side;
  /// Whether the space lies anticlockwise from it, seen with the edge pointing at the viewer.
  bool opens;
  Index far_corner;
  double angle = 0;
};

/// Joins the two sides that bound each wedge of space at an edge. They are of the same part, which
/// nearly always settles it; angles are needed only where a part touches itself.
void join_around_edge(const Partition& partition, Index low, Index high, std::span<Leaf> leaves,
                      DisjointSets& sides) {
  stop_if_asked();
  std::ranges::sort(leaves, {}, &Leaf::part);
  while (!leaves.empty()) {
    const auto count =
        static_cast<std::size_t>(std::ranges::count(leaves, leaves[0].part, &Leaf::part));
    const std::span<Leaf> group = leaves.first(count);
    leaves = leaves.subspan(count);
    const Vec3 edge = partition.vertices[high] - partition.vertices[low];
    if (count > 2 && edge != Vec3{}) {
      const Frame frame = frame_along(edge, partition.vertices[low]);
      for (Leaf& leaf : group) {
        const Vec3 local = frame.to_local(partition.vertices[leaf.far_corner]);
        leaf.angle = std::atan2(local.y, local.x);
      }
      std::ranges::sort(group, {}, &Leaf::angle);
    }
    const auto next = [&](std::size_t i) -> const Leaf& { return group[(i + 1) % count]; };
    bool alternates = true;
    for (std::size_t i = 0; i < count; ++i)
      alternates = alternates && group[i].opens != next(i).opens;
    // If rounding has upset the order, the wedges are too thin to tell apart.
    for (std::size_t i = 0; i < count; ++i) {
      if (group[i].opens || !alternates) sides.join(group[i].side, next(i).side);
    }
  }
}

DisjointSets join_sides(const Partition& partition) {
  DisjointSets sides(2 * partition.facets.size());
  std::vector<Leaf> leaves;
  for_each_edge(
      partition.vertices.size(), partition.facets.size(),
      [&](Index facet) { return &partition.facets[facet].corners; },
      [&](std::span<const EdgeUse> uses) {
        const auto [low, high] = uses[0].ends;
        leaves.clear();
        for (const EdgeUse& use : uses) {
          const Facet& facet = partition.facets[use.triangle];
          const Index far_corner = third_corner(facet.corners, low, high);
          leaves.push_back({facet.back, 2 * use.triangle, !use.rises, far_corner});
          leaves.push_back({facet.front, 2 * use.triangle + 1, use.rises, far_corner});
        }
        join_around_edge(partition, low, high, leaves, sides);
      });
  return sides;
}

/// Shells are connected sets of sides. One with a positive volume is the outer wall of a cell, and
/// any other is an island in the smallest cell of its part that surrounds it.
class Shells {
 public:
  explicit Shells(Partition& partition) : partition_(partition) {
    DisjointSets sides = join_sides(partition);
    std::vector<Index> shell_of_side(2 * partition.facets.size());
    for (Index side = 0; side < shell_of_side.size(); ++side) {
      Facet& facet = partition.facets[side / 2];
      Index& part = side % 2 == 0 ? facet.back : facet.front;
      const Index first = sides.find(side);
      shell_of_side[side] =
          first == side ? static_cast<Index>(shells_.size()) : shell_of_side[first];
      if (first == side) shells_.push_back({part});
      part = shell_of_side[side];
      shells_[part].sides.push_back(side);
      for (const Index vertex : facet.corners)
        shells_[part].bounds.include(partition.vertices[vertex]);
    }
    measures_ = measure_parts(partition, shells_.size());
  }

  /// Rewrites the facets, and returns the part of each cell.
  std::vector<Index> number_cells() {
    std::vector<Index> parts{no_index};
    std::vector<Index> cells(shells_.size(), no_index);
    std::vector<Bounds> outer_walls(shells_.size());
    for (Index shell = 0; shell < shells_.size(); ++shell) {
      if (is_island(shell)) continue;
      outer_walls[shell] = shells_[shell].bounds;
      cells[shell] = static_cast<Index>(parts.size());
      parts.push_back(shells_[shell].part);
    }
    const BoxTree tree(outer_walls);
    for (Index shell = 0; shell < shells_.size(); ++shell) {
      if (cells[shell] != no_index) continue;
      if (const Index wall = wall_around(shell, tree); wall != no_index) {
        cells[shell] = cells[wall];
      } else if (shells_[shell].part == no_index) {
        cells[shell] = 0;
      } else {
        // Rounding has turned a cell of no real volume inside out.
        cells[shell] = static_cast<Index>(parts.size());
        parts.push_back(shells_[shell].part);
      }
    }
    for (Facet& facet : partition_.facets)
      facet = {facet.corners, cells[facet.front], cells[facet.back]};
    return parts;
  }

 private:
  struct Shell {
    Index part;
    std::vector<Index> sides{};
    Bounds bounds{};
  };

  /// Rounding can turn a shell with no real volume inside out.
  bool is_island(Index shell) const {
    const Measures& measures = measures_[shell];
    return measures.volume <
           -measures.volume_error - 0x1p-52 * shells_[shell].bounds.magnitude() * measures.area;
  }

  std::array<Vec3, 3> corners(Index side) const {
    const auto [a, b, c] = partition_.facets[side / 2].corners;
    const auto& at = partition_.vertices;
    return side % 2 == 0 ? std::array{at[a], at[b], at[c]} : std::array{at[a], at[c], at[b]};
  }

  Index wall_around(Index island, const BoxTree& outer_walls) const {
    const auto [a, b, c] = corners(shells_[island].sides[0]);
    const Vec3 point = (a + b + c) / 3;
    std::vector<Index> walls;
    outer_walls.for_each_meeting({point, point}, [&](Index wall) {
      if (shells_[wall].part == shells_[island].part &&
          measures_[wall].volume > -measures_[island].volume)
        walls.push_back(wall);
    });
    // An island in a part has some wall around it, so a single candidate needs no test.
    if (walls.size() == 1 && shells_[island].part != no_index) return walls[0];
    std::ranges::sort(walls, {}, [&](Index wall) { return measures_[wall].volume; });
    for (const Index wall : walls) {
      double angle = 0;
      for (const Index side : shells_[wall].sides) angle += solid_angle(corners(side), point);
      if (angle > 2 * std::numbers::pi) return wall;
    }
    return no_index;
  }

  Partition& partition_;
  std::vector<Shell> shells_;
  std::vector<Measures> measures_;
};

}  // namespace

Cells find_cells(Partition partition) {
  std::vector<Index> parts = Shells(partition).number_cells();
  return {std::move(partition), std::move(parts)};
}

}  // namespace deckmesh
