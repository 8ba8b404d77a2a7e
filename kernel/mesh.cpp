#include "kernel/mesh.h"

#include "kernel/support/buckets.h"
#include "kernel/support/number_table.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

double volume(const Mesh& mesh) {
  // Measured from the middle, so that a small part far from the origin keeps its digits.
  const Vec3 centre = bounds_of(mesh).centre();
  double sum = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    sum += dot(a - centre, cross(b - a, c - a));
  }
  return sum / 6;
}

double area(const Mesh& mesh) {
  double sum = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    sum += length(cross(b - a, c - a));
  }
  return sum / 2;
}

double thickness_of(const Mesh& solid) {
  return solid.triangles.empty() ? 0 : 2 * volume(solid) / area(solid);
}

Bounds bounds_of(const Mesh& mesh) {
  return Bounds::of(mesh.vertices);
}

Mesh welded(const Mesh& mesh) {
  Mesh result;
  NumberTable known(mesh.vertices.size());
  for (std::size_t number = 0; number < mesh.triangles.size(); ++number) {
    const std::array<Vec3, 3> at = mesh.corners(mesh.triangles[number]);
    if (at[0] == at[1] || at[1] == at[2] || at[2] == at[0]) continue;
    if (!mesh.finishes.empty()) result.finishes.push_back(mesh.finishes[number]);
    Triangle& corners = result.triangles.emplace_back();
    for (std::size_t i = 0; i < 3; ++i) {
      corners[i] = known.find_or_add(
          hash_of({at[i].x, at[i].y, at[i].z}), static_cast<Index>(result.vertices.size()),
          [&](Index vertex) { return result.vertices[vertex] == at[i]; });
      if (corners[i] == result.vertices.size()) result.vertices.push_back(at[i]);
    }
  }
  return result;
}

void append(Mesh& mesh, const Mesh& more) {
  const auto first = static_cast<Index>(mesh.vertices.size());
  mesh.vertices.insert(mesh.vertices.end(), more.vertices.begin(), more.vertices.end());
  mesh.finishes.resize(mesh.triangles.size());
  for (std::size_t i = 0; i < more.triangles.size(); ++i) {
    const auto [a, b, c] = more.triangles[i];
    mesh.add({first + a, first + b, first + c}, more.finish(i));
  }
}

void turn_over(Mesh& mesh, std::size_t triangle) {
  std::swap(mesh.triangles[triangle][1], mesh.triangles[triangle][2]);
  if (!mesh.finishes.empty()) mesh.finishes[triangle] = mesh.finishes[triangle].turned();
}

bool is_closed(const Mesh& mesh) {
  // Each half of the vertices keeps the edges that have their lower end in it, so the two halves
  // can be judged side by side.
  const auto is_balanced = [&](std::size_t first, std::size_t count) {
    // The upper end, times two, and plus one if the edge rises.
    const Buckets<Index> edges(count, [&](auto add) {
      for (const Triangle& triangle : mesh.triangles) {
        for (std::size_t from = 2, to = 0; to < 3; from = to++) {
          const auto [low, high] = std::minmax({triangle[from], triangle[to]});
          if (low != high && low - first < count)
            add(low - first, 2 * high + (high == triangle[to] ? 1 : 0));
        }
      }
    });
    std::vector<int> balance(mesh.vertices.size());
    for (std::size_t vertex = 0; vertex < count; ++vertex) {
      for (const Index edge : edges[vertex])
        balance[edge / 2] += 2 * static_cast<int>(edge % 2) - 1;
      for (const Index edge : edges[vertex]) {
        if (balance[edge / 2] != 0) return false;
      }
    }
    return true;
  };
  const std::size_t count = mesh.vertices.size();
  if (count < 50'000) return is_balanced(0, count);
  std::array<bool, 2> halves{};
  parallel_for(2,
               [&](std::size_t i) { halves[i] = is_balanced(i * (count / 2), count - count / 2); });
  return halves[0] && halves[1];
}

}  // namespace deckmesh
