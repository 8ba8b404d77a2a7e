#include "kernel/meshes/twins.h"

#include "kernel/support/buckets.h"
#include "kernel/support/parallel.h"

namespace deckmesh {

std::vector<Twin> find_twins(const Mesh& mesh) {
  const Buckets<Index> at_lowest(mesh.vertices.size(), [&](auto add) {
    for (Index i = 0; i < mesh.triangles.size(); ++i) add(std::ranges::min(mesh.triangles[i]), i);
  });
  std::vector<Twin> result(mesh.triangles.size());
  parallel_for_many(mesh.vertices.size(), [&](std::size_t vertex) {
    thread_local std::vector<std::tuple<std::pair<Index, Index>, Index, bool>> keys;
    keys.clear();
    for (const Index number : at_lowest[vertex]) {
      Triangle at = mesh.triangles[number];
      std::rotate(at.begin(), std::ranges::min_element(at), at.end());
      keys.emplace_back(std::minmax(at[1], at[2]), number, at[1] < at[2]);
    }
    std::ranges::sort(keys);
    for (std::size_t i = 0, first = 0; i < keys.size(); ++i) {
      const auto& [others, number, rises] = keys[i];
      if (others != std::get<0>(keys[first])) first = i;
      result[number] = {std::get<Index>(keys[first]), rises == std::get<bool>(keys[first])};
    }
  });
  return result;
}

std::vector<int> net_counts(const std::vector<Twin>& twins) {
  std::vector<int> counts(twins.size());
  for (const auto& [first, agrees] : twins) counts[first] += agrees ? 1 : -1;
  return counts;
}

}  // namespace deckmesh
