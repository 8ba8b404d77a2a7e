#include "kernel/analytic/sheet_surface.h"

#include "kernel/analytic/analytic.h"
#include "kernel/meshes/edges.h"

namespace deckmesh {

SheetSurface::SheetSurface(const Mesh& mesh)
    : mesh_(welded(mesh)),
      tree_(mesh_),
      triangles_at_(mesh_.vertices.size(),
                    [&](auto add) {
                      for (Index i = 0; i < mesh_.triangles.size(); ++i) {
                        for (const Index vertex : mesh_.triangles[i]) add(vertex, i);
                      }
                    }),
      bounds_behind_(is_closed(mesh_) && volume(mesh_) > 0 ? bounds_of(mesh_)
                                                           : Bounds::everything()) {}

Vec3 SheetSurface::normal(Index triangle) const {
  const auto [a, b, c] = mesh_.corners(mesh_.triangles[triangle]);
  return normalized(cross(b - a, c - a));
}

Vec3 SheetSurface::vertex_normal(Index vertex) const {
  Vec3 sum;
  for (const Index triangle : triangles_at_[vertex]) {
    Triangle corners = mesh_.triangles[triangle];
    std::rotate(corners.begin(), std::ranges::find(corners, vertex), corners.end());
    const auto [a, b, c] = mesh_.corners(corners);
    sum = sum + corner_normal(b - a, c - a);
  }
  return sum == Vec3{} ? sum : normalized(sum);
}

std::vector<Index> SheetSurface::triangles_along(Index a, Index b) const {
  std::vector<Index> result;
  for (const Index triangle : triangles_at_[a]) {
    const Triangle& corners = mesh_.triangles[triangle];
    if (corners[(std::ranges::find(corners, a) - corners.begin() + 1) % 3] == b)
      result.push_back(triangle);
  }
  return result;
}

double SheetSurface::signed_distance(const Vec3& point) const {
  double distance = Bounds::infinity;
  Vec3 nearest;
  Index face = 0;
  // The edge that `nearest` is on, if it is not inside the face.
  std::optional<std::pair<Index, Index>> edge;
  tree_.for_each_within(point, distance, [&](Index triangle) {
    const Triangle& corners = mesh_.triangles[triangle];
    const std::array<Vec3, 3> at = mesh_.corners(corners);
    const Vec3 up = cross(at[1] - at[0], at[2] - at[0]);
    const auto offer = [&](const Vec3& candidate, std::optional<std::pair<Index, Index>> on_edge) {
      if (length(candidate - point) >= distance) return;
      distance = length(candidate - point);
      nearest = candidate;
      face = triangle;
      edge = on_edge;
    };
    bool is_over_face = true;
    for (std::size_t i = 0; i < 3; ++i) {
      const std::size_t j = (i + 1) % 3;
      if (dot(cross(at[j] - at[i], point - at[i]), up) > 0) continue;
      is_over_face = false;
      offer(nearest_on_segment(point, at[i], at[j]), std::pair{corners[i], corners[j]});
    }
    if (is_over_face) offer(point - dot(point - at[0], up) / dot(up, up) * up, std::nullopt);
  });

  Vec3 outward = normal(face);
  if (edge) {
    const auto [a, b] = *edge;
    for (const Index other : triangles_along(b, a)) outward = outward + normal(other);
    if (nearest == mesh_.vertices[a]) outward = vertex_normal(a);
    if (nearest == mesh_.vertices[b]) outward = vertex_normal(b);
  }
  return dot(point - nearest, outward) < 0 ? -distance : distance;
}

double SheetSurface::clearance(const Vec3& point) const {
  const Border& border = border_.get([&] {
    Border result;
    for_each_edge(mesh_, [&](std::span<const EdgeUse> uses) {
      if (uses.size() != 2 || uses[0].rises == uses[1].rises) result.edges.push_back(uses[0].ends);
    });
    result.tree = BoxTree(result.edges.size(), [&](Index i) {
      return Bounds::of(std::array{mesh_.vertices[result.edges[i].first],
                                   mesh_.vertices[result.edges[i].second]});
    });
    return result;
  });
  const double distance = signed_distance(point);
  double to_border = 3 * std::abs(distance);
  border.tree.for_each_within(point, to_border, [&](Index edge) {
    const auto [a, b] = border.edges[edge];
    to_border = std::min(
        to_border, length(nearest_on_segment(point, mesh_.vertices[a], mesh_.vertices[b]) - point));
  });
  return std::copysign(std::max(0.0, to_border - std::abs(distance)) / 2, distance);
}

std::optional<HalfSpace> SheetSurface::as_half_space() const {
  Vec3 sum;
  for (const Triangle& triangle : mesh_.triangles) {
    const auto [a, b, c] = mesh_.corners(triangle);
    sum = sum + cross(b - a, c - a);
  }
  if (sum == Vec3{}) return std::nullopt;
  const Vec3 up = normalized(sum);
  const double offset = dot(up, mesh_.vertices[0]);
  // LaGriT writes thirteen digits.
  const double slack = 4 * noise * bounds_of(mesh_).magnitude();
  for (const Vec3& vertex : mesh_.vertices) {
    if (std::abs(dot(up, vertex) - offset) > slack) return std::nullopt;
  }
  for (Index triangle = 0; triangle < mesh_.triangles.size(); ++triangle) {
    if (dot(normal(triangle), up) < 0) return std::nullopt;
  }
  return HalfSpace{up, offset};
}

}  // namespace deckmesh
