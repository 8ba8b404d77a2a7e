#include "kernel/brep/areas.h"

#include <numeric>

#include "kernel/brep/meetings.h"
#include "kernel/meshes/edges.h"

namespace deckmesh::brep {
namespace {

class AreaFinder {
 public:
  AreaFinder(const Boundary& boundary, const Tolerances& tolerances)
      : boundary_(boundary), mesh_(boundary.mesh), tolerance_(tolerances.merge) {}

  /// Returns the area of each triangle.
  std::vector<Index> find(AreaMap& map) {
    std::vector<std::pair<Index, Index>> pairs;
    for_each_edge(mesh_, [&](std::span<const EdgeUse> uses) {
      if (uses.size() == 2 && surplus_of(uses) == 0)
        pairs.emplace_back(uses[0].triangle, uses[1].triangle);
    });
    const Buckets<Index> neighbours(mesh_.triangles.size(), [&](auto add) {
      for (const auto& [a, b] : pairs) {
        add(a, b);
        add(b, a);
      }
    });
    std::vector<Index> areas(mesh_.triangles.size(), no_index);
    for (const Index seed : largest_first()) {
      if (areas[seed] != no_index) continue;
      areas[seed] = static_cast<Index>(map.areas.size());
      const Boundary::Backing backing = map.areas.emplace_back(boundary_.backings[seed]);
      Bounds& box = map.boxes.emplace_back();
      for (std::vector<Index> open{seed}; !open.empty();) {
        const Index triangle = open.back();
        open.pop_back();
        box.include(Bounds::of(mesh_.corners(mesh_.triangles[triangle])));
        for (const Index next : neighbours[triangle]) {
          if (areas[next] != no_index || !lies_on(backing, next)) continue;
          areas[next] = areas[seed];
          open.push_back(next);
        }
      }
    }
    return areas;
  }

 private:
  /// The plane of a large triangle is the surest.
  std::vector<Index> largest_first() const {
    std::vector<double> sizes;
    sizes.reserve(mesh_.triangles.size());
    for (const Triangle& triangle : mesh_.triangles) {
      const auto [a, b, c] = mesh_.corners(triangle);
      sizes.push_back(length(cross(b - a, c - a)));
    }
    std::vector<Index> order(sizes.size());
    std::iota(order.begin(), order.end(), Index{0});
    std::ranges::stable_sort(order, [&](Index a, Index b) { return sizes[a] > sizes[b]; });
    return order;
  }

  bool lies_on(const Boundary::Backing& area, Index triangle) const {
    const Boundary::Backing& own = boundary_.backings[triangle];
    if (own.surface == area.surface) return own.is_reversed == area.is_reversed;
    const TrueSurface& mine = boundary_.surfaces[own.surface];
    const TrueSurface& theirs = boundary_.surfaces[area.surface];
    if (is_flat(mine) != is_flat(theirs)) return false;
    const std::array<Vec3, 3> corners = mesh_.corners(mesh_.triangles[triangle]);
    const Vec3 middle = mine.foot_of((corners[0] + corners[1] + corners[2]) / 3);
    const bool are_opposed = dot(mine.level_at(middle).normal, theirs.level_at(middle).normal) < 0;
    const auto is_shared = [&](const Vec3& point) {
      return std::abs(theirs.level_at(mine.foot_of(point)).height) <= tolerance_;
    };
    return are_opposed == (own.is_reversed != area.is_reversed) &&
           std::ranges::all_of(corners, is_shared) &&
           (is_flat(mine) || coincide(mine, theirs, middle, tolerance_));
  }

  const Boundary& boundary_;
  const Mesh& mesh_;
  double tolerance_;
};

class PathFinder {
 public:
  PathFinder(const Mesh& mesh, std::span<const Index> areas)
      : links_(links_of(mesh, areas)),
        links_at_(mesh.vertices.size(),
                  [&](auto add) {
                    for (Index i = 0; i < links_.size(); ++i) {
                      for (const Index vertex : links_[i].vertices) add(vertex, i);
                    }
                  }),
        is_taken_(links_.size()) {}

  /// `is_pole(vertex, uses)` says where else a path must end.
  template <class IsPole>
  std::vector<Path> find(const IsPole& is_pole) {
    const auto is_end = [&](Index vertex) {
      const std::span<const Index> links = links_at_[vertex];
      return links.size() != 2 || is_pole(vertex, links_[links[0]].uses);
    };
    std::vector<Path> paths;
    for (const bool is_ring : {false, true}) {
      for (Index first = 0; first < links_.size(); ++first) {
        for (const Index start : links_[first].vertices) {
          if (is_taken_[first] || (!is_ring && !is_end(start))) continue;
          Path& path = paths.emplace_back(Path{{start}, {}, is_ring});
          add_uses(path.uses, links_[first].uses, start != links_[first].vertices[0]);
          for (Index link = first; !is_taken_[link];) {
            is_taken_[link] = true;
            const Index next =
                links_[link].vertices[0] ^ links_[link].vertices[1] ^ path.vertices.back();
            path.vertices.push_back(next);
            if (!is_end(next)) link = links_at_[next][0] ^ links_at_[next][1] ^ link;
          }
        }
      }
    }
    return paths;
  }

 private:
  /// Paths of one edge each.
  static std::vector<Path> links_of(const Mesh& mesh, std::span<const Index> areas) {
    std::vector<Path> links;
    Uses uses;
    for_each_edge(mesh, [&](std::span<const EdgeUse> triangles) {
      uses.clear();
      for (const EdgeUse& use : triangles)
        add_uses(uses, std::array{Use{areas[use.triangle]}}, !use.rises);
      if (!uses.empty())
        links.push_back({{triangles[0].ends.first, triangles[0].ends.second}, uses});
    });
    return links;
  }

  std::vector<Path> links_;
  Buckets<Index> links_at_;
  std::vector<bool> is_taken_;
};

}  // namespace

void add_uses(Uses& uses, std::span<const Use> more, bool is_turned) {
  for (const Use& given : more) {
    const Use use{given.area, given.is_reversed != is_turned};
    const auto opposite = std::ranges::find(uses, Use{use.area, !use.is_reversed});
    if (opposite != uses.end()) {
      uses.erase(opposite);
    } else {
      uses.insert(std::ranges::upper_bound(uses, use), use);
    }
  }
}

AreaMap map_areas(const Boundary& boundary, const Tolerances& tolerances) {
  AreaMap map;
  const std::vector<Index> areas = AreaFinder(boundary, tolerances).find(map);
  map.paths = PathFinder(boundary.mesh, areas).find([&](Index vertex, const Uses& uses) {
    return std::ranges::any_of(uses, [&](const Use& use) {
      return is_pole(boundary.surfaces[map.areas[use.area].surface], boundary.mesh.vertices[vertex],
                     tolerances.merge);
    });
  });
  return map;
}

}  // namespace deckmesh::brep
