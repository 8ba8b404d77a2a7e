#include "kernel/detail/sphere_hull.h"

#include "kernel/exact/predicates.h"
#include "kernel/meshes/edges.h"

namespace deckmesh {

SphereHull::SphereHull(const UnitSphere& start) : points_(start.vertices) {
  facets_.reserve(start.triangles.size() + 2 * start.quads.size() + 256);
  for (const Triangle& triangle : start.triangles) facets_.push_back({triangle});
  for (const auto& [a, b, c, d] : start.quads) {
    const bool is_ridge =
        exact::orientation({points_[a]}, {points_[b]}, {points_[c]}, {points_[d]}) <= 0;
    facets_.push_back({{a, b, is_ridge ? c : d}});
    facets_.push_back({{is_ridge ? a : b, c, d}});
  }
  const Buckets<std::pair<Index, Index>> leaving(points_.size(), [&](auto add) {
    for (Index facet = 0; facet < facets_.size(); ++facet) {
      const Triangle& at = facets_[facet].corners;
      for (std::size_t i = 0; i < 3; ++i) add(at[i], {at[(i + 1) % 3], facet});
    }
  });
  for (Facet& facet : facets_) {
    for (std::size_t i = 0; i < 3; ++i) {
      facet.neighbours[i] = std::ranges::find(leaving[facet.corners[(i + 1) % 3]], facet.corners[i],
                                              &std::pair<Index, Index>::first)
                                ->second;
    }
  }
}

Index SphereHull::facet_under(const Vec3& point) const {
  Index facet = facet_count() - 1;
  // Trying the edges in turn keeps the walk from going round in a circle.
  for (std::size_t turn = 0, passed = 0; passed < 3 && turn < 9 * facets_.size(); ++turn) {
    const std::size_t i = turn % 3;
    const Triangle& at = facets_[facet].corners;
    if (exact::orientation({}, {points_[at[i]]}, {points_[at[(i + 1) % 3]]}, {point}) >= 0) {
      ++passed;
    } else {
      facet = facets_[facet].neighbours[i];
      passed = 0;
    }
  }
  return facet;
}

bool SphereHull::sees(const Vec3& point, Index facet) const {
  const auto [a, b, c] = corners(facet);
  return exact::orientation({a}, {b}, {c}, {point}) > 0;
}

void SphereHull::add(const Vec3& point, Index facet) {
  if (!sees(point, facet)) return;
  const auto vertex = static_cast<Index>(points_.size());
  points_.push_back(point);
  const Index first_new = facet_count();
  facets_[facet].is_gone = true;
  for (std::vector<Index> seen{facet}; !seen.empty();) {
    const Index old = seen.back();
    seen.pop_back();
    for (std::size_t i = 0; i < 3; ++i) {
      const Index beyond = facets_[old].neighbours[i];
      if (is_gone(beyond)) continue;
      if (sees(point, beyond)) {
        facets_[beyond].is_gone = true;
        seen.push_back(beyond);
        continue;
      }
      *std::ranges::find(facets_[beyond].neighbours, old) = facet_count();
      const Triangle at = facets_[old].corners;
      facets_.push_back({{at[i], at[(i + 1) % 3], vertex}, {beyond}});
    }
  }
  std::vector<std::pair<Index, Index>> by_first_corner;
  for (Index made = first_new; made < facet_count(); ++made)
    by_first_corner.emplace_back(facets_[made].corners[0], made);
  std::ranges::sort(by_first_corner);
  for (Index made = first_new; made < facet_count(); ++made) {
    const Index next =
        std::ranges::lower_bound(by_first_corner, std::pair{facets_[made].corners[1], Index{0}})
            ->second;
    facets_[made].neighbours[1] = next;
    facets_[next].neighbours[2] = made;
  }
}

UnitSphere SphereHull::mesh() const {
  UnitSphere result;
  result.vertices.reserve(points_.size());
  result.triangles.reserve(2 * points_.size());
  std::vector<Index> numbers(points_.size(), no_index);
  const auto kept = [&](Index vertex) {
    if (numbers[vertex] == no_index) {
      numbers[vertex] = static_cast<Index>(result.vertices.size());
      result.vertices.push_back(points_[vertex]);
    }
    return numbers[vertex];
  };
  std::vector<char> is_taken(facets_.size());
  for (Index facet = 0; facet < facets_.size(); ++facet) {
    if (is_gone(facet) || is_taken[facet] != 0) continue;
    const Triangle& at = facets_[facet].corners;
    const Vec3 normal = cross(points_[at[1]] - points_[at[0]], points_[at[2]] - points_[at[0]]);
    for (std::size_t i = 0; i < 3 && is_taken[facet] == 0; ++i) {
      const Index other = facets_[facet].neighbours[i];
      if (other < facet || is_taken[other] != 0) continue;
      const Index far = third_corner(facets_[other].corners, at[i], at[(i + 1) % 3]);
      const double height = dot(normal, points_[far] - points_[at[i]]);
      if (height * height > 1e-26 * dot(normal, normal)) continue;
      result.quads.push_back(
          {kept(at[i]), kept(far), kept(at[(i + 1) % 3]), kept(at[(i + 2) % 3])});
      is_taken[facet] = 1;
      is_taken[other] = 1;
    }
    if (is_taken[facet] == 0) result.triangles.push_back({kept(at[0]), kept(at[1]), kept(at[2])});
  }
  return result;
}

}  // namespace deckmesh
