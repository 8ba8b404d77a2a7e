#include "kernel/arrangement/solid.h"

#include "kernel/exact/predicates.h"
#include "kernel/support/buckets.h"
#include "kernel/support/progress.h"

namespace deckmesh {

exact::Plane Solid::plane_of(const Flat& flat) {
  using Kind = exact::Plane::Kind;
  if (!flat.points) {
    return {Kind::equation, flat.flipped, anchor(flat.direction), anchor({flat.offset, 0, 0})};
  }
  const auto& [a, b, c] = *flat.points;
  return {Kind::through_points, flat.flipped, anchor(a), anchor(b), anchor(c)};
}

void Solid::add_face(const exact::Plane& plane, std::span<const Index> polygon, Finish finish,
                     bool is_end) {
  stop_if_asked();
  faces.push_back({plane, static_cast<Index>(corners.size()), static_cast<Index>(polygon.size()),
                   is_end, finish});
  for (const Index vertex : polygon) corners.push_back({vertex});
}

void Solid::link_faces() {
  // Most solids have the very faces of the one before, as a thousand pores do.
  constexpr std::size_t most_to_keep = 30'000;
  thread_local std::vector<Corner> last_corners;
  thread_local std::vector<Index> last_counts;
  if (std::ranges::equal(corners, last_corners, {}, &Corner::vertex, &Corner::vertex) &&
      std::ranges::equal(faces, last_counts, {}, &Face::corner_count)) {
    corners = last_corners;
    return;
  }
  find_neighbours();
  if (corners.size() > most_to_keep || !pinched_edges.empty()) return;
  last_corners = corners;
  last_counts.resize(faces.size());
  std::ranges::transform(faces, last_counts.begin(), &Face::corner_count);
}

void Solid::find_neighbours() {
  struct Edge {
    Index to;
    Index face;
  };
  const Buckets<Edge> leaving(vertices.size(), [&](auto add) {
    for (Index face = 0; face < faces.size(); ++face) {
      const auto polygon = corners_of(face);
      for (Index i = 0; i < polygon.size(); ++i) {
        add(polygon[i].vertex, Edge{polygon[next_in(i, polygon.size())].vertex, face});
      }
    }
  });
  for (const Face& face : faces) {
    for (Index i = 0; i < face.corner_count; ++i) {
      Corner& corner = corners[face.first_corner + i];
      const Index next = corners[face.first_corner + next_in(i, face.corner_count)].vertex;
      const auto edges = leaving[next];
      const auto back = std::ranges::find(edges, corner.vertex, &Edge::to);
      if (back == edges.end()) continue;
      corner.neighbour = back->face;
      if (corner.vertex < next &&
          std::ranges::find(back + 1, edges.end(), corner.vertex, &Edge::to) != edges.end())
        pinched_edges.push_back({corner.vertex, next});
    }
  }
  std::ranges::sort(pinched_edges);
}

void Solid::find_bounds() {
  for (const exact::Point& vertex : vertices) bounds.include(vertex.bounds());
}

const BoxTree& Solid::face_tree() const {
  return lazy_face_tree.get([&] {
    return BoxTree(faces.size(), [&](Index face) {
      Bounds box;
      double slack = 0;
      for (const Corner& corner : corners_of(face)) {
        box.include(vertices[corner.vertex].at);
        slack = std::max(slack, vertices[corner.vertex].slack);
      }
      return box.padded(2 * slack);
    });
  });
}

bool Solid::is_strictly_convex() const {
  for (Index face = 0; face < faces.size(); ++face) {
    const auto polygon = corners_of(face);
    for (Index i = 0; i < polygon.size(); ++i) {
      const exact::Point& off_edge = vertices[polygon[(i + 2) % polygon.size()].vertex];
      if (exact::SideTest(faces[polygon[i].neighbour].plane)(off_edge) >= 0) return false;
    }
  }
  return true;
}

exact::Construction::Recipe Solid::crossing(Index face, Index edge,
                                            const exact::Plane& plane) const {
  const auto polygon = corners_of(face);
  const exact::Point& from = vertices[polygon[edge].vertex];
  const exact::Point& to = vertices[polygon[next_in(edge, polygon.size())].vertex];
  if (from.construction == nullptr && to.construction == nullptr) {
    return exact::Piercing{from.at, to.at, plane};
  }
  // Only strictly convex solids have constructed vertices, so the two faces are not coplanar.
  return exact::Meeting{{faces[face].plane, faces[polygon[edge].neighbour].plane, plane}};
}

}  // namespace deckmesh
