#include "kernel/arrangement/close_calls.h"

#include "kernel/exact/predicates.h"

namespace deckmesh {
namespace {

/// Whether its two sides may come close, as those of a film or a needle do.
bool is_thin(const Solid& convex) {
  const Vec3& origin = convex.vertices[0].at;
  const auto furthest = [&](const auto& measure) {
    Vec3 best;
    double most = 0;
    for (const exact::Point& vertex : convex.vertices) {
      if (const double value = measure(vertex.at - origin); value > most) {
        most = value;
        best = vertex.at - origin;
      }
    }
    return best;
  };
  const Vec3 along = furthest([](const Vec3& arm) { return dot(arm, arm); });
  const Vec3 normal = cross(
      along, furthest([&](const Vec3& arm) { return dot(cross(along, arm), cross(along, arm)); }));
  const Vec3 top = furthest([&](const Vec3& arm) { return std::abs(dot(arm, normal)); });
  return std::abs(dot(top, normal)) <=
         length(normal) * std::min(length(along) / 16, 0x1p-12 * convex.bounds.magnitude());
}

void add_knife_edges(const Solid& convex, double margin, std::vector<CloseCall>& calls) {
  // Only a whole ball begins and ends with the same surface.
  if (convex.faces.front().finish == convex.faces.back().finish) return;
  const auto normal_of = [&](Index face) {
    return exact::SideTest(convex.faces[face].plane).normal();
  };
  for (Index face = 0; face < convex.faces.size(); ++face) {
    const Vec3 mine = normal_of(face);
    for (const Corner& corner : convex.corners_of(face)) {
      if (convex.faces[corner.neighbour].finish <= convex.faces[face].finish) continue;
      const Vec3 theirs = normal_of(corner.neighbour);
      if (dot(mine, theirs) <= -0.9 * length(mine) * length(theirs))
        calls.push_back({convex.bounds_of(face).padded(margin).intersection(
            convex.bounds_of(corner.neighbour).padded(margin))});
    }
  }
}

}  // namespace

std::vector<CloseCall> close_calls_of(const Solid& solid, Index number, const CutSolid& cut,
                                      std::span<const Touch* const> touches) {
  std::vector<CloseCall> calls;
  const double margin = nearness * solid.bounds.magnitude();
  if (solid.is_convex) {
    if (is_thin(solid)) {
      calls.push_back({solid.bounds.padded(margin)});
    } else {
      add_knife_edges(solid, margin, calls);
    }
  }
  if (touches.empty()) return calls;

  // Around an edge that is no knife edge, the way over the surface is under 4.5 times the gap.
  const double own_height = solid.is_convex ? 14 * rounding_gap * solid.bounds.magnitude() : 0;
  std::vector<double> safe_heights(solid.faces.size());
  for (const Touch* touch : touches) {
    const auto demand = [&](const std::array<Index, 2>& faces, double least) {
      double& height = safe_heights[faces[touch->solids[0] == number ? 0 : 1]];
      height = std::max({height, own_height, least});
    };
    for (const Contact& contact : touch->contacts) demand(contact.faces, contact.safe_height);
    for (const auto& faces : touch->flush_faces) demand(faces, touch->flush_height);
  }
  for (const SurfacePatch& patch : cut.patches) {
    for (std::size_t i = 0; i < patch.faces.size(); ++i) {
      const double height = safe_heights[patch.faces[i]];
      if (height == 0) continue;
      const auto [a, b, c] = patch.triangles[i];
      const std::array at{cut.vertices[a].at, cut.vertices[b].at, cut.vertices[c].at};
      const std::array sides{at[1] - at[0], at[2] - at[1], at[0] - at[2]};
      const Vec3 normal = cross(sides[0], sides[1]);
      if (dot(normal, normal) <=
          height * height *
              std::max({dot(sides[0], sides[0]), dot(sides[1], sides[1]), dot(sides[2], sides[2])}))
        calls.push_back(CloseCall::around(at, height));
    }
  }
  return calls;
}

}  // namespace deckmesh
