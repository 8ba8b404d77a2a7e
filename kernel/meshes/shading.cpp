#include "kernel/meshes/shading.h"

#include <OpenMesh/Core/Mesh/TriConnectivity.hh>
#include <OpenMesh/Core/System/omstream.hh>

#include "kernel/geometry/angles.h"
#include "kernel/meshes/edges.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

/// Finds the triangles on either side of each edge.
class Adjacency {
 public:
  explicit Adjacency(const Mesh& mesh) : mesh_(mesh) {
    // OpenMesh would print a line for each face that it refuses.
    [[maybe_unused]] static const bool is_silent = (omerr().disable(), true);
    links_.reserve(mesh.vertices.size(), 3 * mesh.triangles.size() / 2, mesh.triangles.size());
    for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex)
      handles_.push_back(copy_of(vertex));
    for (const Triangle& triangle : mesh.triangles) add(triangle);
  }

  /// Calls `visit(corner, other_corner)` with the corners at which the two triangles start along
  /// the edge. Corner i of triangle t has the number 3t + i.
  template <class Visit>
  void for_each_inner_edge(const Visit& visit) const {
    for (const auto edge : links_.all_edges()) {
      if (!links_.is_boundary(edge))
        visit(corner_at(links_.halfedge_handle(edge, 0)),
              corner_at(links_.halfedge_handle(edge, 1)));
    }
  }

 private:
  OpenMesh::VertexHandle copy_of(Index vertex) {
    originals_.push_back(vertex);
    return links_.new_vertex();
  }

  /// OpenMesh holds only manifolds. Where a solid touches itself, later triangles get new vertices.
  void add(const Triangle& triangle) {
    for (const Index vertex : triangle) {
      if (!links_.is_boundary(handles_[vertex])) handles_[vertex] = copy_of(vertex);
    }
    const auto [a, b, c] = triangle;
    if (!links_.add_face(handles_[a], handles_[b], handles_[c]).is_valid()) {
      const std::array copies{copy_of(a), copy_of(b), copy_of(c)};
      links_.add_face(copies[0], copies[1], copies[2]);
    }
  }

  Index corner_at(OpenMesh::HalfedgeHandle half) const {
    const auto number = static_cast<Index>(links_.face_handle(half).idx());
    const Triangle& triangle = mesh_.triangles[number];
    const Index start = originals_[links_.from_vertex_handle(half).idx()];
    return 3 * number + static_cast<Index>(std::ranges::find(triangle, start) - triangle.begin());
  }

  const Mesh& mesh_;
  OpenMesh::TriConnectivity links_;
  std::vector<OpenMesh::VertexHandle> handles_;
  std::vector<Index> originals_;
};

Index next_corner(Index corner) {
  return corner % 3 == 2 ? corner - 2 : corner + 1;
}

Vec3 unit_or_zero(const Vec3& v) {
  return v == Vec3{} ? v : normalized(v);
}

/// The corners at one vertex that smooth edges join.
struct Fan {
  Vec3 normal;
  /// The cosine of the sharpest turn at one of those edges.
  double least_cosine = 1;
  Index vertex = no_index;

  /// At the tip of a cone the triangles lean far more than they turn, and no one normal fits all.
  bool suits(const Vec3& face_normal) const {
    constexpr double near_cosine = 0.94;
    const double cosine = dot(normal, face_normal);
    return cosine > near_cosine ||
           (cosine > 0 && std::acos(cosine) < 1.5 * std::acos(least_cosine));
  }
};

}  // namespace

ShadedMesh shaded(const Mesh& mesh) {
  const auto corner_count = static_cast<Index>(3 * mesh.triangles.size());
  std::vector<Vec3> face_normals;
  face_normals.reserve(mesh.triangles.size());
  for (const Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = mesh.corners(triangle);
    face_normals.push_back(unit_or_zero(cross(b - a, c - a)));
  }

  DisjointSets sets(corner_count);
  std::vector<double> cosines(corner_count, 1);
  const double crease_cosine = cos_degrees(30.5);
  Adjacency(mesh).for_each_inner_edge([&](Index a, Index b) {
    const Finish mine = mesh.finish(a / 3);
    const Finish theirs = mesh.finish(b / 3);
    const double cosine = dot(face_normals[a / 3], face_normals[b / 3]);
    const bool is_smooth = mine.is_known != 0 || theirs.is_known != 0
                               ? mine.is_known == theirs.is_known &&
                                     mine.surface == theirs.surface && !mine.is_crease(a % 3) &&
                                     !theirs.is_crease(b % 3)
                               : cosine > crease_cosine;
    if (!is_smooth) return;
    sets.join(a, next_corner(b));
    sets.join(b, next_corner(a));
    cosines[a] = cosines[b] = std::max(cosine, -1.0);
  });

  std::vector<Fan> fans;
  std::vector<Index> fan_of(corner_count);
  for (Index corner = 0; corner < corner_count; ++corner) {
    const Index first = sets.find(corner);
    fan_of[corner] = first == corner ? static_cast<Index>(fans.size()) : fan_of[first];
    Fan& fan = first == corner ? fans.emplace_back() : fans[fan_of[corner]];
    const auto at = mesh.corners(mesh.triangles[corner / 3]);
    const Vec3 u = at[(corner + 1) % 3] - at[corner % 3];
    const Vec3 v = at[(corner + 2) % 3] - at[corner % 3];
    // Weighing by area too keeps a sliver, whose normal is mostly noise, from counting.
    const Vec3 normal = cross(u, v);
    fan.normal = fan.normal + std::atan2(length(normal), dot(u, v)) * normal;
    fan.least_cosine = std::min(fan.least_cosine, cosines[corner]);
  }
  for (Fan& fan : fans) fan.normal = unit_or_zero(fan.normal);

  ShadedMesh result{{{}, mesh.triangles}, {}};
  const auto add_vertex = [&](Index original, const Vec3& normal) {
    result.mesh.vertices.push_back(mesh.vertices[original]);
    result.normals.push_back(normal == Vec3{} ? Vec3{0, 0, 1} : normal);
    return static_cast<Index>(result.normals.size() - 1);
  };
  for (Index corner = 0; corner < corner_count; ++corner) {
    Index& vertex = result.mesh.triangles[corner / 3][corner % 3];
    Fan& fan = fans[fan_of[corner]];
    const bool is_shared = fan.suits(face_normals[corner / 3]);
    if (is_shared && fan.vertex == no_index) fan.vertex = add_vertex(vertex, fan.normal);
    vertex = is_shared ? fan.vertex : add_vertex(vertex, face_normals[corner / 3]);
  }
  return result;
}

std::vector<std::pair<Index, Index>> sharp_edges(const ShadedMesh& shaded) {
  const std::vector<Vec3>& at = shaded.mesh.vertices;
  std::vector<std::pair<Index, Index>> borders;
  for_each_edge(shaded.mesh, [&](std::span<const EdgeUse> uses) {
    const auto [a, b] = uses[0].ends;
    if (uses.size() == 1) borders.push_back(at[a] < at[b] ? std::pair{a, b} : std::pair{b, a});
  });
  const auto place = [&](const std::pair<Index, Index>& edge) {
    return std::pair{at[edge.first], at[edge.second]};
  };
  std::ranges::stable_sort(borders, {}, place);
  const auto turns = [&](Index a, Index b) {
    return dot(shaded.normals[a], shaded.normals[b]) < cos_degrees(5);
  };

  std::vector<std::pair<Index, Index>> result;
  for (std::size_t i = 0; i < borders.size(); ++i) {
    const auto [a, b] = borders[i];
    const bool has_twin = i + 1 < borders.size() && place(borders[i + 1]) == place(borders[i]);
    i += has_twin ? 1 : 0;
    // The edges at the tip of a cone part only there.
    if (!has_twin || (turns(a, borders[i].first) && turns(b, borders[i].second)))
      result.emplace_back(a, b);
  }
  return result;
}

}  // namespace deckmesh
