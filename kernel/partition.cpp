#include "kernel/partition.h"

#include <utility>

#include "kernel/arrangement/arrangement.h"
#include "kernel/arrangement/owners.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {

Partition partition_by_arrangement(const Scene& scene, std::span<const Index> part_of_region) {
  Arrangement arrangement = arrange(scene.solids);
  const Owners owners(scene);
  const auto part_at = [&](const Label& label) {
    const std::vector<Index> regions = owners.holders(label);
    return regions.empty() ? no_index : part_of_region[regions.back()];
  };

  Partition result{std::move(arrangement.vertices), {}, std::move(arrangement.is_crowded)};
  for (const Patch& patch : arrangement.patches) {
    const Index front = part_at(patch.front);
    const Index back = part_at(patch.back);
    if (front == back) continue;
    for (std::size_t i = 0; i < patch.triangles.size(); ++i)
      result.facets.push_back({patch.triangles[i], front, back, patch.finishes[i]});
  }
  return result;
}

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
  return result;
}

std::vector<Mesh> meshes_of(const Partition& partition, std::size_t part_count) {
  std::vector<Mesh> meshes(part_count);
  for (const auto& [corners, front, back, finish] : partition.facets) {
    if (back != no_index) meshes[back].add(corners, finish);
    if (front != no_index) meshes[front].add({corners[0], corners[2], corners[1]}, finish.turned());
  }
  std::vector<Index> numbers(partition.vertices.size());
  std::vector<const Mesh*> numbered_for(partition.vertices.size());
  for (Mesh& mesh : meshes) {
    for (Triangle& triangle : mesh.triangles) {
      for (Index& vertex : triangle) {
        if (std::exchange(numbered_for[vertex], &mesh) != &mesh) {
          numbers[vertex] = static_cast<Index>(mesh.vertices.size());
          mesh.vertices.push_back(partition.vertices[vertex]);
        }
        vertex = numbers[vertex];
      }
    }
  }
  return meshes;
}

}  // namespace deckmesh
