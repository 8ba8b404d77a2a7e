#include "kernel/meshes/shading.h"

#include "kernel/geometry/angles.h"
#include "kernel/meshes/edges.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

/// Calls `visit(corner, other_corner)` for each edge between just two triangles, with the corners
/// at which they start along it. Corner i of triangle t has the number 3t + i.
template <class Visit>
void for_each_inner_edge(const Mesh& mesh, const Visit& visit) {
  const auto corner_of = [&](const EdgeUse& use) {
    const Triangle& triangle = mesh.triangles[use.triangle];
    const Index start = use.rises ? use.ends.first : use.ends.second;
    return 3 * use.triangle +
           static_cast<Index>(std::ranges::find(triangle, start) - triangle.begin());
  };
  for_each_edge(mesh, [&](std::span<const EdgeUse> uses) {
    if (uses.size() == 2 && surplus_of(uses) == 0) visit(corner_of(uses[0]), corner_of(uses[1]));
  });
}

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
  for_each_inner_edge(mesh, [&](Index a, Index b) {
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
