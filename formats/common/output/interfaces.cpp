#include "formats/common/output/interfaces.h"

#include <map>
#include <stdexcept>

namespace deckmesh {

Partition interfaces_of(std::span<const Part> parts) {
  Mesh all;
  for (const Part& part : parts) append(all, part.mesh);
  const std::size_t triangle_count = all.triangles.size();
  all = welded(all);
  // Triangles are matched to their parts by position, so none may be lost.
  if (all.triangles.size() != triangle_count)
    throw std::logic_error("a part has a triangle with two corners in one place");

  Partition result{std::move(all.vertices), {}};
  std::map<Triangle, Index> unmatched;
  auto next = all.triangles.begin();
  for (Index part = 0; part < parts.size(); ++part) {
    for (std::size_t i = 0; i < parts[part].mesh.triangles.size(); ++i) {
      Triangle corners = *next++;
      std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
      const auto twin = parts[part].is_solid
                            ? unmatched.extract({corners[0], corners[2], corners[1]})
                            : decltype(unmatched)::node_type{};
      if (twin) {
        result.facets[twin.mapped()].front = part;
        continue;
      }
      if (parts[part].is_solid)
        unmatched.emplace(corners, static_cast<Index>(result.facets.size()));
      result.facets.push_back({corners, no_index, part});
    }
  }
  return result;
}

}  // namespace deckmesh
