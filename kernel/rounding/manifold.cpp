#include "kernel/rounding/manifold.h"

#include <map>

#include "kernel/rounding/rounding.h"
#include "kernel/rounding/touching_edges.h"
#include "kernel/support/buckets.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh {
namespace {

/// Triangles around a vertex that edges join.
struct Fan {
  std::vector<Index> triangles;
  /// The mean of the directions of its corners, by their angles. It is long for a sharp tip.
  Vec3 inward;
  double angle = 0;
  double shortest_edge = Bounds::infinity;
};

std::vector<Fan> fans_at(const Mesh& mesh, Index vertex, std::span<const Index> triangles) {
  DisjointSets sets(triangles.size());
  std::map<Index, Index> first_users;
  for (Index i = 0; i < triangles.size(); ++i) {
    for (const Index corner : mesh.triangles[triangles[i]]) {
      if (corner != vertex) sets.join(i, first_users.try_emplace(corner, i).first->second);
    }
  }
  std::map<Index, Fan> fans;
  for (Index i = 0; i < triangles.size(); ++i) {
    const Triangle& triangle = mesh.triangles[triangles[i]];
    const auto place = std::ranges::find(triangle, vertex) - triangle.begin();
    const Vec3 u = mesh.vertices[triangle[(place + 1) % 3]] - mesh.vertices[vertex];
    const Vec3 v = mesh.vertices[triangle[(place + 2) % 3]] - mesh.vertices[vertex];
    const double angle = length(corner_normal(u, v));
    Fan& fan = fans[sets.find(i)];
    fan.triangles.push_back(triangles[i]);
    fan.inward = fan.inward + std::tan(std::min(angle, 3.0) / 2) * (normalized(u) + normalized(v));
    fan.angle += angle;
    fan.shortest_edge = std::min({fan.shortest_edge, length(u), length(v)});
  }
  std::vector<Fan> result;
  result.reserve(fans.size());
  for (auto& [first, fan] : fans) result.push_back(std::move(fan));
  return result;
}

/// Each fan but the flattest gets a vertex of its own, a little way into its tip. Returns whether
/// there was such a place.
bool part_touching_points(Mesh& mesh, double gap) {
  const auto count = static_cast<Index>(mesh.vertices.size());
  const Buckets<Index> around(count, [&](auto add) {
    for (Index i = 0; i < mesh.triangles.size(); ++i) {
      for (const Index vertex : mesh.triangles[i]) add(vertex, i);
    }
  });
  for (Index vertex = 0; vertex < count; ++vertex) {
    std::vector<Fan> fans = fans_at(mesh, vertex, around[vertex]);
    std::ranges::sort(fans, {}, [](const Fan& fan) { return length(fan.inward) / fan.angle; });
    for (std::size_t i = 1; i < fans.size(); ++i) {
      const Vec3 way = fans[i].inward == Vec3{} ? Vec3{} : normalized(fans[i].inward);
      for (const Index triangle : fans[i].triangles)
        std::ranges::replace(mesh.triangles[triangle], vertex,
                             static_cast<Index>(mesh.vertices.size()));
      mesh.vertices.push_back(mesh.vertices[vertex] +
                              std::min(gap, fans[i].shortest_edge / 4) * way);
    }
  }
  return mesh.vertices.size() > count;
}

/// Returns whether the mesh touched itself.
bool draw_back(Mesh& mesh, double gap) {
  const std::size_t count = mesh.vertices.size();
  open_touching_edges(mesh, gap);
  return part_touching_points(mesh, gap) || mesh.vertices.size() > count;
}

}  // namespace

bool make_manifold(Mesh& solid, Precision precision, double reach) {
  const Bounds bounds = bounds_of(solid);
  // CAD programs take points for one that are much closer than a millionth of the part.
  const double least =
      std::max(1e-6 * bounds.diagonal(),
               (precision == Precision::float32 ? 0x1p-21 : 1e-11) * bounds.magnitude());
  for (const double times : {1.0, 4.0, 0.25, 16.0}) {
    Mesh mesh = solid;
    // Parting two places can leave a third that touches.
    int passes = 0;
    for (; passes < 4 && draw_back(mesh, std::min(reach, times * least)); ++passes) {
      if (round_solid(mesh, bounds.magnitude(), precision, std::min(reach, times * least) / 16))
        passes = 4;
    }
    if (passes == 0) return true;
    if (passes < 4) {
      solid = std::move(mesh);
      return true;
    }
  }
  return false;
}

}  // namespace deckmesh
