#include "kernel/meshes/wedges.h"

#include "kernel/geometry/angles.h"
#include "kernel/meshes/edges.h"

namespace deckmesh {

Frame edge_frame(const Mesh& mesh, Index a, Index b) {
  const Vec3 along = mesh.vertices[b] - mesh.vertices[a];
  return frame_along(along == Vec3{} ? unit_vector(2) : along,
                     0.5 * (mesh.vertices[a] + mesh.vertices[b]));
}

std::vector<EdgeLeaf> leaves_around(const Mesh& mesh, Index a, Index b,
                                    std::span<const Index> triangles, double tie) {
  const Frame frame = edge_frame(mesh, a, b);
  std::vector<EdgeLeaf> leaves;
  for (const Index number : triangles) {
    const Triangle& triangle = mesh.triangles[number];
    const Vec3 far = frame.to_local(mesh.vertices[third_corner(triangle, a, b)]);
    const bool falls = triangle[(std::ranges::find(triangle, b) - triangle.begin() + 1) % 3] == a;
    double angle = std::atan2(far.y, far.x);
    if (falls && tie > 0) angle = std::remainder(angle + tie, full_turn);
    leaves.push_back({angle, falls, number, std::hypot(far.x, far.y)});
  }
  std::ranges::sort(leaves);
  return leaves;
}

std::vector<std::pair<std::size_t, std::size_t>> wedges_of(std::span<const EdgeLeaf> leaves) {
  std::vector<std::pair<std::size_t, std::size_t>> wedges;
  std::vector<bool> is_taken(leaves.size());
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    if (!leaves[i].opens) continue;
    std::size_t j = i;
    while (leaves[j].opens || is_taken[j]) j = (j + 1) % leaves.size();
    is_taken[j] = true;
    wedges.emplace_back(i, j);
  }
  return wedges;
}

}  // namespace deckmesh
