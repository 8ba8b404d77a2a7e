#include "kernel/meshes/subsets.h"

#include <tuple>
#include <utility>

#include "kernel/meshes/edges.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {

double area_of(const Mesh& mesh, std::span<const Index> triangles) {
  double sum = 0;
  for (const Index triangle : triangles) sum += length(normal_of(mesh, triangle));
  return sum / 2;
}

Mesh take_out(Mesh& mesh, const std::vector<bool>& is_marked) {
  const auto count = static_cast<std::size_t>(std::ranges::count(is_marked, true));
  if (count == 0) return {};
  if (count == mesh.triangles.size()) return std::exchange(mesh, {});
  const auto part = [&](bool mark) {
    Mesh result;
    std::vector<Index> numbers(mesh.vertices.size(), no_index);
    for (Index i = 0; i < mesh.triangles.size(); ++i) {
      if (is_marked[i] != mark) continue;
      Triangle corners = mesh.triangles[i];
      for (Index& vertex : corners) {
        if (numbers[vertex] == no_index) {
          numbers[vertex] = static_cast<Index>(result.vertices.size());
          result.vertices.push_back(mesh.vertices[vertex]);
        }
        vertex = numbers[vertex];
      }
      result.add(corners, mesh.finish(i));
    }
    return result;
  };
  Mesh taken = part(true);
  mesh = part(false);
  return taken;
}

Buckets<Index> Components::triangles() const {
  return {size(), [&](auto add) {
            for (Index i = 0; i < of_triangle.size(); ++i) add(of_triangle[i], i);
          }};
}

std::vector<bool> Components::spread(const std::vector<bool>& marks) const {
  std::vector<bool> result(of_triangle.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = marks[of_triangle[i]];
  return result;
}

Components components_of(const Mesh& mesh) {
  DisjointSets sets(mesh.triangles.size());
  std::vector<Index> at_open_edges;
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    for (const EdgeUse& use : uses.subspan(1)) sets.join(uses[0].triangle, use.triangle);
    if (surplus_of(uses) != 0) at_open_edges.push_back(uses[0].triangle);
  });
  Components result{std::vector<Index>(mesh.triangles.size()), {}};
  for (Index i = 0; i < mesh.triangles.size(); ++i) {
    const Index first = sets.find(i);
    result.of_triangle[i] =
        first == i ? static_cast<Index>(result.size()) : result.of_triangle[first];
    if (first == i) result.is_closed.push_back(true);
  }
  for (const Index triangle : at_open_edges) result.is_closed[result.of_triangle[triangle]] = false;
  return result;
}

std::vector<SurfacePoint> spread_over(const Mesh& mesh, std::span<const Index> triangles,
                                      std::size_t count) {
  const double step = area_of(mesh, triangles) / static_cast<double>(count);
  std::vector<SurfacePoint> result;
  double passed = 0;
  for (const Index triangle : triangles) {
    passed += length(normal_of(mesh, triangle)) / 2;
    while (result.size() < count && (static_cast<double>(result.size()) + 0.5) * step < passed) {
      // Multiples of these two numbers fill a square evenly.
      const auto number = static_cast<double>(result.size() + 1);
      double u = std::fmod(0.7548776662 * number, 1);
      double v = std::fmod(0.5698402910 * number, 1);
      if (u + v > 1) std::tie(u, v) = std::pair{1 - u, 1 - v};
      const auto [a, b, c] = mesh.corners(mesh.triangles[triangle]);
      result.push_back({triangle, a + (0.03 + 0.91 * u) * (b - a) + (0.03 + 0.91 * v) * (c - a)});
    }
  }
  return result;
}

}  // namespace deckmesh
