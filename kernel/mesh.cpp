#include "kernel/mesh.h"

#include "kernel/support/number_table.h"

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
  std::vector<Index> numbers(mesh.vertices.size(), no_index);
  for (std::size_t number = 0; number < mesh.triangles.size(); ++number) {
    const std::array<Vec3, 3> at = mesh.corners(mesh.triangles[number]);
    if (at[0] == at[1] || at[1] == at[2] || at[2] == at[0]) continue;
    if (!mesh.finishes.empty()) result.finishes.push_back(mesh.finishes[number]);
    Triangle& corners = result.triangles.emplace_back();
    for (std::size_t i = 0; i < 3; ++i) {
      Index& welded_to = numbers[mesh.triangles[number][i]];
      if (welded_to == no_index)
        welded_to = known.find_or_add(
            hash_of({at[i].x, at[i].y, at[i].z}), static_cast<Index>(result.vertices.size()),
            [&](Index vertex) { return result.vertices[vertex] == at[i]; });
      if (welded_to == result.vertices.size()) result.vertices.push_back(at[i]);
      corners[i] = welded_to;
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
  // Each edge adds its hash one way and takes it off the other way. Open edges leave a sum of zero
  // once in 2^64 times, and a single one never does.
  std::uint64_t sum = 0;
  for (const Triangle& triangle : mesh.triangles) {
    for (std::size_t from = 2, to = 0; to < 3; from = to++) {
      const auto [low, high] = std::minmax({triangle[from], triangle[to]});
      std::uint64_t hash = std::uint64_t{high} << 32U | low;
      for (const std::uint64_t factor : {0xBF58476D1CE4E5B9U, 0x94D049BB133111EBU})
        hash = (hash ^ hash >> 31U) * factor;
      const int sense = static_cast<int>(triangle[from] < triangle[to]) -
                        static_cast<int>(triangle[from] > triangle[to]);
      sum += (hash ^ hash >> 31U) * static_cast<std::uint64_t>(sense);
    }
  }
  return sum == 0;
}

}  // namespace deckmesh
