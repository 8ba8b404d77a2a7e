#include "kernel/partition.h"

#include <utility>

#include "kernel/arrangement/arrangement.h"
#include "kernel/buckets.h"
#include "kernel/exact/predicates.h"

namespace deckmesh {
namespace {

/// Finds the region that takes the space with a given label.
class Owners {
 public:
  explicit Owners(const Scene& scene)
      : scene_(scene), regions_using_(scene.solids.size(), [&](auto add) {
          for (Index region = 0; region < scene.regions.size(); ++region) {
            scene.regions[region].for_each_shape([&](Index solid) { add(solid, region); });
          }
        }) {
    for (Index region = 0; region < scene.regions.size(); ++region) {
      if (holds(region, {})) regions_around_all_.push_back(region);
    }
  }

  /// A region can hold the space only if it names a solid in the label, or lies outside all solids.
  Index owner(const Label& label) const {
    if (scene_.world && !std::ranges::binary_search(label, *scene_.world)) return no_index;
    Index last = no_index;
    const auto consider = [&](std::span<const Index> regions) {
      for (auto it = regions.rbegin(); it != regions.rend() && (last == no_index || *it > last);
           ++it) {
        if (holds(*it, label)) last = *it;
      }
    };
    for (const Index solid : label) consider(regions_using_[solid]);
    consider(regions_around_all_);
    return last;
  }

 private:
  bool holds(Index region, const Label& label) const {
    return scene_.regions[region].holds([&](Index solid) {
      return std::ranges::binary_search(label, solid) ? Side::inside : Side::outside;
    });
  }

  const Scene& scene_;
  Buckets<Index> regions_using_;
  std::vector<Index> regions_around_all_;
};

}  // namespace

Partition partition_by_arrangement(const Scene& scene, std::span<const Index> part_of_region) {
  Arrangement arrangement = arrange(scene.solids);
  const Owners owners(scene);
  const auto part_at = [&](const Label& label) {
    const Index region = owners.owner(label);
    return region == no_index ? no_index : part_of_region[region];
  };

  Partition result{std::move(arrangement.vertices), {}};
  for (const Patch& patch : arrangement.patches) {
    const Index front = part_at(patch.front);
    const Index back = part_at(patch.back);
    if (front == back) continue;
    for (const Triangle& triangle : patch.triangles)
      result.facets.push_back({triangle, front, back});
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
  for (const auto& [corners, front, back] : partition.facets) {
    if (back != no_index) meshes[back].triangles.push_back(corners);
    if (front != no_index) meshes[front].triangles.push_back({corners[0], corners[2], corners[1]});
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
