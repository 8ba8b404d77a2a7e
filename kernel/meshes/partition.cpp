#include "kernel/meshes/partition.h"

#include <tbb/enumerable_thread_specific.h>

#include <map>

#include "kernel/exact/tetrahedra.h"
#include "kernel/support/buckets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {
namespace {

void measure_thin_parts_again(const Partition& partition, std::span<const Vec3> origins,
                              std::vector<Measures>& parts) {
  std::map<Index, exact::DoubleDouble> sums;
  std::vector<bool> is_thin(parts.size());
  for (Index part = 0; part < parts.size(); ++part)
    is_thin[part] = std::abs(parts[part].volume) < 1000 * parts[part].volume_error;
  if (std::ranges::count(is_thin, true) == 0) return;
  for (const auto& [corners, front, back, finish] : partition.facets) {
    const auto add = [&](Index part, const Triangle& at) {
      if (part == no_index || !is_thin[part]) return;
      sums[part] =
          sums[part] + exact::six_volumes(origins[part], partition.vertices[at[0]],
                                          partition.vertices[at[1]], partition.vertices[at[2]]);
    };
    add(back, corners);
    add(front, {corners[0], corners[2], corners[1]});
  }
  for (const auto& [part, sum] : sums) {
    parts[part].volume = sum.high / 6;
    parts[part].volume_error = sum.error;
  }
}

}  // namespace

std::vector<Measures> measure_parts(const Partition& partition, std::size_t part_count) {
  std::vector<Measures> result(part_count);
  // Each part is measured from a vertex of its own, so that a small one far out keeps its digits.
  std::vector<Vec3> origins(part_count);
  for (const Facet& facet : partition.facets) {
    const Vec3& a = partition.vertices[facet.corners[0]];
    const Vec3& b = partition.vertices[facet.corners[1]];
    const Vec3& c = partition.vertices[facet.corners[2]];
    const Vec3 normal = cross(b - a, c - a);
    const Vec3 terms = exact::cross_terms(absolute(b - a), absolute(c - a));
    const auto add = [&](Index part, double sign) {
      if (part == no_index) return;
      Measures& measures = result[part];
      if (measures.area == 0) origins[part] = a;
      measures.volume += sign * dot(a - origins[part], normal) / 6;
      measures.area += length(normal) / 2;
      measures.volume_error += 0x1p-52 * dot(absolute(a - origins[part]), terms);
    };
    add(facet.back, 1);
    add(facet.front, -1);
  }
  measure_thin_parts_again(partition, origins, result);
  return result;
}

std::vector<Mesh> meshes_of(const Partition& partition, std::size_t part_count) {
  const Buckets<Index> facets_of(part_count, [&](auto add) {
    for (Index facet = 0; facet < partition.facets.size(); ++facet) {
      for (const Index part : {partition.facets[facet].back, partition.facets[facet].front}) {
        if (part != no_index) add(part, facet);
      }
    }
  });
  std::vector<Mesh> meshes(part_count);
  // For each vertex, the last part that has numbered it, and that number.
  using Numbers = std::vector<std::pair<Index, Index>>;
  const auto gather = [&](std::size_t part, Numbers& numbers) {
    numbers.resize(partition.vertices.size(), {no_index, no_index});
    Mesh& mesh = meshes[part];
    mesh.triangles.reserve(facets_of[part].size());
    mesh.finishes.reserve(facets_of[part].size());
    mesh.vertices.reserve(facets_of[part].size() * 9 / 16);
    const auto own = [&](Index vertex) {
      if (numbers[vertex].first != part) {
        numbers[vertex] = {part, mesh.vertices.size()};
        mesh.vertices.push_back(partition.vertices[vertex]);
      }
      return numbers[vertex].second;
    };
    for (const Index facet : facets_of[part]) {
      const auto& [corners, front, back, finish] = partition.facets[facet];
      mesh.add({own(corners[0]), own(corners[1]), own(corners[2])}, finish);
      if (front == part) turn_over(mesh, mesh.triangles.size() - 1);
    }
  };
  if (part_count == 1) {
    Numbers numbers;
    gather(0, numbers);
  } else {
    tbb::enumerable_thread_specific<Numbers> scratch;
    parallel_for(part_count, [&](std::size_t part) { gather(part, scratch.local()); });
  }
  return meshes;
}

}  // namespace deckmesh
