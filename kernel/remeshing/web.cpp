#include "kernel/remeshing/web.h"

#include <utility>

namespace deckmesh::remeshing {

Web::Web(const Reference& reference) {
  const Mesh& given = reference.mesh();
  vertices.reserve(given.vertices.size());
  for (Index i = 0; i < given.vertices.size(); ++i)
    vertices.push_back({given.vertices[i], 0, reference.freedom_of(i)});
  faces.reserve(given.triangles.size());
  for (Index i = 0; i < given.triangles.size(); ++i) {
    faces.push_back({given.triangles[i], reference.patch_of(i)});
    for (const Index corner : given.triangles[i]) vertices[corner].triangles.push_back(i);
  }
  for (const auto& [ends, curve, triangles] : reference.segments()) {
    vertices[ends[0]].links.push_back({ends[1], curve});
    vertices[ends[1]].links.push_back({ends[0], curve});
  }
}

Web::Fan Web::triangles_at(Index a, Index b) const {
  if (vertices[a].triangles.size() > vertices[b].triangles.size()) std::swap(a, b);
  Fan result;
  for (const Index triangle : vertices[a].triangles) {
    if (has_corner(faces[triangle].corners, b)) result.push_back(triangle);
  }
  return result;
}

Index Web::curve_at(Index a, Index b) const {
  for (const auto& [other, curve] : vertices[a].links) {
    if (other == b) return curve;
  }
  return no_index;
}

boost::container::small_vector<Index, 24> Web::neighbours_of(Index vertex) const {
  boost::container::small_vector<Index, 24> result;
  for (const Index triangle : vertices[vertex].triangles) {
    for (const Index corner : faces[triangle].corners) {
      if (corner != vertex) result.push_back(corner);
    }
  }
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

void Web::set_corners(Index triangle, const Triangle& corners) {
  const Triangle old = std::exchange(faces[triangle].corners, corners);
  for (const Index corner : old) {
    if (corner == no_index || has_corner(corners, corner)) continue;
    Fan& fan = vertices[corner].triangles;
    *std::ranges::find(fan, triangle) = fan.back();
    fan.pop_back();
  }
  for (const Index corner : corners) {
    if (corner != no_index && !has_corner(old, corner))
      vertices[corner].triangles.push_back(triangle);
  }
}

void Web::remove(Index triangle) {
  set_corners(triangle, {no_index, no_index, no_index});
  faces[triangle].patch = no_index;
  vacancies_.push_back(triangle);
}

void Web::relink(Index vertex, Index from, Index to) {
  std::ranges::find(vertices[vertex].links, from, &Link::other)->other = to;
}

Index Web::split(Index a, Index b, const Vec3& at) {
  const auto middle = static_cast<Index>(vertices.size());
  const Index curve = curve_at(a, b);
  vertices.push_back({at, 0, curve == no_index ? Freedom::surface : Freedom::curve});
  if (curve != no_index) {
    vertices[middle].links = {{a, curve}, {b, curve}};
    relink(a, b, middle);
    relink(b, a, middle);
  }
  for (const Index triangle : triangles_at(a, b)) {
    const Face whole = faces[triangle];
    if (vacancies_.empty()) {
      vacancies_.push_back(static_cast<Index>(faces.size()));
      faces.push_back({{no_index, no_index, no_index}});
    }
    const Index half = vacancies_.back();
    vacancies_.pop_back();
    faces[half].patch = whole.patch;
    set_corners(half, with_corner(whole.corners, a, middle));
    set_corners(triangle, with_corner(whole.corners, b, middle));
  }
  return middle;
}

bool Web::can_merge(Index gone, Index kept) const {
  const Vertex& own = vertices[gone];
  if (own.freedom == Freedom::none || own.is_frozen) return false;
  if (own.freedom == Freedom::curve) {
    const Index beyond = own.links[0].other ^ own.links[1].other ^ kept;
    if (curve_at(gone, kept) == no_index || curve_at(beyond, kept) != no_index) return false;
  }
  // The two may have no neighbour in common but those of the triangles that go.
  const Fan going = triangles_at(gone, kept);
  const auto is_tip = [&](Index vertex) {
    return std::ranges::any_of(
        going, [&](Index triangle) { return has_corner(faces[triangle].corners, vertex); });
  };
  for (const Index triangle : own.triangles) {
    const Triangle& corners = faces[triangle].corners;
    if (has_corner(corners, kept)) continue;
    const Triangle merged = with_corner(corners, gone, kept);
    for (const Index corner : corners) {
      if (corner == gone) continue;
      const Fan shared = triangles_at(corner, kept);
      const bool has_twin = std::ranges::any_of(shared, [&](Index other) {
        return std::ranges::is_permutation(faces[other].corners, merged);
      });
      if (has_twin || (!shared.empty() && !is_tip(corner))) return false;
    }
  }
  return true;
}

void Web::merge(Index gone, Index kept) {
  if (const std::vector<Link> links = std::exchange(vertices[gone].links, {}); !links.empty()) {
    const Index beyond = links[0].other ^ links[1].other ^ kept;
    relink(kept, gone, beyond);
    relink(beyond, gone, kept);
  }
  const Fan fan = vertices[gone].triangles;
  for (const Index triangle : fan) {
    if (has_corner(faces[triangle].corners, kept)) {
      remove(triangle);
    } else {
      set_corners(triangle, with_corner(faces[triangle].corners, gone, kept));
    }
  }
}

void Web::flip(const std::array<Index, 2>& triangles, const std::array<Triangle, 2>& corners) {
  for (std::size_t i = 0; i < 2; ++i) set_corners(triangles[i], corners[i]);
}

Mesh Web::mesh() const {
  Mesh result;
  result.vertices.reserve(vertices.size());
  for (const Vertex& vertex : vertices) result.vertices.push_back(vertex.at);
  for (const Face& face : faces) {
    if (face.patch != no_index) result.triangles.push_back(face.corners);
  }
  return result;
}

}  // namespace deckmesh::remeshing
