#include "kernel/arrangement/solid.h"

#include <utility>

#include "kernel/exact/predicates.h"
#include "kernel/support/buckets.h"

namespace deckmesh {

exact::Plane Solid::plane_of(const Flat& flat) {
  using Kind = exact::Plane::Kind;
  if (!flat.points) {
    return {Kind::equation, flat.flipped, anchor(flat.direction), anchor({flat.offset, 0, 0})};
  }
  const auto& [a, b, c] = *flat.points;
  return {Kind::through_points, flat.flipped, anchor(a), anchor(b), anchor(c)};
}

void Solid::link_faces() {
  // Most solids have the very faces of one not long before, as a thousand pores do.
  struct Known {
    std::vector<Corner> corners;
    std::vector<Index> counts;
    /// One that has served before is kept when the next does not match.
    bool has_served = false;
  };
  constexpr std::size_t most_to_keep = 30'000;
  thread_local std::array<Known, 13> recent;
  Known& known = recent[corners.size() % recent.size()];
  if (std::ranges::equal(corners, known.corners, {}, &Corner::vertex, &Corner::vertex) &&
      std::ranges::equal(faces, known.counts, {}, &Face::corner_count)) {
    corners = known.corners;
    known.has_served = true;
    return;
  }
  find_neighbours();
  if (corners.size() > most_to_keep || !pinched_edges.empty() ||
      std::exchange(known.has_served, false))
    return;
  known.corners = corners;
  known.counts.resize(faces.size());
  std::ranges::transform(faces, known.counts.begin(), &Face::corner_count);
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

Bounds Solid::bounds_of(Index face) const {
  const auto polygon = corners_of(face);
  const exact::Point& first = vertices[polygon[0].vertex];
  Bounds box{first.at, first.at};
  double slack = first.slack;
  for (const Corner& corner : polygon.subspan(1)) {
    box.include(vertices[corner.vertex].at);
    slack = std::max(slack, vertices[corner.vertex].slack);
  }
  return slack == 0 ? box : box.padded(2 * slack);
}

const BoxTree& Solid::face_tree() const {
  return lazy_face_tree.get(
      [&] { return BoxTree(faces.size(), [&](Index face) { return bounds_of(face); }); });
}

void Solid::shelve() {
  Solid rest;
  rest.bounds = bounds;
  rest.is_convex = is_convex;
  rest.shelved_faces = shelved_faces + static_cast<Index>(faces.size());
  *this = std::move(rest);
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
