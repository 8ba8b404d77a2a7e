#include "kernel/arrangement/clip.h"

#include <map>

#include "kernel/exact/predicates.h"

namespace deckmesh {

void clip(Solid& solid, const Flat& flat, bool is_end) {
  const exact::Plane plane = solid.plane_of(flat);
  const exact::SideTest side_of(plane);
  std::vector<int> sides(solid.vertices.size());
  std::ranges::transform(solid.vertices, sides.begin(), side_of);
  if (std::ranges::none_of(sides, [](int side) { return side > 0; })) return;

  Solid kept;
  std::vector<bool> on_plane;
  const auto add_vertex = [&](const exact::Point& point, bool is_on_plane) {
    kept.vertices.push_back(point);
    on_plane.push_back(is_on_plane);
    return static_cast<Index>(kept.vertices.size() - 1);
  };
  std::vector<Index> renumbered(sides.size(), no_index);
  std::map<std::pair<Index, Index>, Index> crossings;
  std::map<Index, Index> next_in_cap;
  std::vector<Index> polygon;
  Index last_surface = 0;

  for (Index face = 0; face < solid.faces.size(); ++face) {
    const auto corners = solid.corners_of(face);
    if (std::ranges::none_of(corners, [&](const Corner& c) { return sides[c.vertex] < 0; })) {
      continue;
    }
    polygon.clear();
    for (Index i = 0; i < corners.size(); ++i) {
      const Index from = corners[i].vertex;
      const Index to = corners[next_in(i, corners.size())].vertex;
      if (sides[from] <= 0) {
        if (renumbered[from] == no_index) {
          renumbered[from] = add_vertex(solid.vertices[from], sides[from] == 0);
        }
        polygon.push_back(renumbered[from]);
      }
      if (sides[from] * sides[to] < 0) {
        const auto [crossing, is_new] = crossings.try_emplace(std::minmax(from, to));
        if (is_new) {
          crossing->second = add_vertex(solid.factory.make(solid.crossing(face, i, plane)), true);
        }
        polygon.push_back(crossing->second);
      }
    }
    const Face& whole = solid.faces[face];
    kept.add_face(whole.plane, polygon, whole.finish, whole.is_end);
    last_surface = std::max<Index>(last_surface, whole.finish.surface);
    for (Index i = 0; i < polygon.size(); ++i) {
      const Index to = polygon[next_in(i, polygon.size())];
      if (on_plane[polygon[i]] && on_plane[to]) next_in_cap[to] = polygon[i];
    }
  }

  if (!next_in_cap.empty()) {
    polygon = {next_in_cap.begin()->first};
    while (polygon.size() < next_in_cap.size()) polygon.push_back(next_in_cap.at(polygon.back()));
    kept.add_face(plane, polygon, Finish::of(last_surface + 1), is_end);
  }
  solid.vertices = std::move(kept.vertices);
  solid.faces = std::move(kept.faces);
  solid.corners = std::move(kept.corners);
  solid.link_faces();
}

}  // namespace deckmesh
