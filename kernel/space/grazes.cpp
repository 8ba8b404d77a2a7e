#include "kernel/space/grazes.h"

#include <map>

#include "kernel/geometry/triangles.h"

namespace deckmesh {
namespace {

using Corners = std::array<Vec3, 3>;

bool is_clear_of_plane(const Corners& corners, const Corners& plane, double reach) {
  const Vec3 normal = cross(plane[1] - plane[0], plane[2] - plane[0]);
  const auto [low, high] =
      std::minmax({dot(normal, corners[0] - plane[0]), dot(normal, corners[1] - plane[0]),
                   dot(normal, corners[2] - plane[0])});
  return std::max(low, -high) > 2 * reach * length(normal);
}

/// A point of one that is within reach of the other.
std::optional<Vec3> graze_of(const Corners& a, const Corners& b, double reach) {
  if (is_clear_of_plane(a, b, reach) || is_clear_of_plane(b, a, reach)) return std::nullopt;
  for (std::size_t i = 0; i < 3; ++i) {
    if (distance_to(b, a[i]) <= reach) return a[i];
    if (distance_to(a, b[i]) <= reach) return b[i];
    const Vec3 run = a[(i + 1) % 3] - a[i];
    for (std::size_t j = 0; j < 3; ++j) {
      const Vec3 other = b[(j + 1) % 3] - b[j];
      const Vec3 across = cross(other, cross(run, other));
      const double share = dot(b[j] - a[i], across) / dot(run, across);
      const Vec3 point = a[i] + share * run;
      if (share > 0 && share < 1 &&
          length(nearest_on_segment(point, b[j], b[(j + 1) % 3]) - point) <= reach)
        return point;
    }
  }
  return std::nullopt;
}

bool lies_on(const Corners& a, const Corners& b, double reach) {
  if (std::min(least_height(a), least_height(b)) <= 1e6 * reach) return false;
  const Vec3 normal = normalized(cross(b[1] - b[0], b[2] - b[0]));
  return length(cross(normal, normalized(cross(a[1] - a[0], a[2] - a[0])))) < 1e-6 &&
         distance_to(b, (a[0] + a[1] + a[2]) / 3) <= reach;
}

}  // namespace

std::vector<Graze> find_grazes(const Survey& survey, std::span<const Index> piece_of_cell) {
  std::map<Index, std::size_t> sizes;
  Mesh outsides{survey.arrangement.vertices, {}};
  std::vector<Index> cell_of_triangle;
  for (const Wall& wall : survey.walls) {
    if ((piece_of_cell[wall.front] == no_index) == (piece_of_cell[wall.back] == no_index)) continue;
    const Index cell = piece_of_cell[wall.front] == no_index ? wall.back : wall.front;
    outsides.triangles.insert(outsides.triangles.end(), wall.patch.triangles.begin(),
                              wall.patch.triangles.end());
    cell_of_triangle.resize(outsides.triangles.size(), cell);
    sizes[piece_of_cell[cell]] += wall.patch.triangles.size();
  }
  if (sizes.size() < 2) return {};
  const Index largest =
      std::ranges::max_element(sizes, {}, [](const auto& entry) { return entry.second; })->first;

  const BoxTree tree(outsides);
  std::map<std::tuple<bool, Index, Index>, Graze> found;
  for (Index triangle = 0; triangle < outsides.triangles.size(); ++triangle) {
    const Index piece = piece_of_cell[cell_of_triangle[triangle]];
    if (piece == largest) continue;
    const Corners own = outsides.corners(outsides.triangles[triangle]);
    const double reach = noise * Bounds::of(own).magnitude();
    tree.for_each_meeting(Bounds::of(own).padded(reach), [&](Index other) {
      const Index other_piece = piece_of_cell[cell_of_triangle[other]];
      if (other_piece == piece) return;
      const Corners theirs = outsides.corners(outsides.triangles[other]);
      const std::optional<Vec3> point = graze_of(own, theirs, reach);
      if (!point) return;
      const bool is_flush = lies_on(own, theirs, reach) || lies_on(theirs, own, reach);
      found.try_emplace(
          {!is_flush, piece, other_piece},
          Graze{*point, {cell_of_triangle[triangle], cell_of_triangle[other]}, is_flush});
    });
  }
  std::vector<Graze> result;
  result.reserve(found.size());
  for (const auto& [key, graze] : found) result.push_back(graze);
  return result;
}

}  // namespace deckmesh
