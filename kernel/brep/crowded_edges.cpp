#include <algorithm>

#include "kernel/brep/curves.h"
#include "kernel/brep/network.h"

namespace deckmesh::brep {
namespace {

/// In the order in which their areas stand around the edge. Those that touch are told apart a
/// little way from it.
Uses in_order_around(const Edge& edge, const Uses& uses, const Boundary& boundary,
                     const AreaMap& map) {
  const auto at = [&](double share) {
    return point_at(edge.curve.value(), std::lerp(edge.range[0], edge.range[1], share));
  };
  const Vec3 along = at(0.501) - at(0.499);
  const Frame across = frame_along(along).spun(0.1234);
  std::vector<std::pair<double, Use>> angles;
  for (const Use& use : uses) {
    const Boundary::Backing& area = map.areas[use.area];
    const TrueSurface& surface = boundary.surfaces[area.surface];
    const Vec3 foot = surface.foot_of(at(0.5));
    const Vec3 inward = (area.is_reversed == use.is_reversed ? 1 : -1) *
                        cross(surface.level_at(foot).normal, along);
    const Vec3 arm = across.to_local(surface.foot_of(foot + inward) - foot);
    angles.emplace_back(std::atan2(arm.y, arm.x), use);
  }
  std::ranges::sort(angles);
  Uses result;
  for (const auto& [angle, use] : angles) result.push_back(use);
  return result;
}

}  // namespace

void part_crowded_edges(Network& network, const Boundary& boundary, const AreaMap& map) {
  for (std::size_t i = 0, count = network.edges.size(); i < count; ++i) {
    if (network.uses[i].size() <= 2) continue;
    const Uses uses = in_order_around(network.edges[i], network.uses[i], boundary, map);
    const auto after = [&](std::size_t k) { return uses[(k + 1) % uses.size()]; };
    std::vector<Uses> wedges;
    for (std::size_t k = 0; k < uses.size(); ++k) {
      // The solid lies from an area that runs against the edge to the next, which runs with it.
      const auto opens_wedge = [&](std::size_t at) {
        return uses[at].is_reversed && !after(at).is_reversed;
      };
      if (opens_wedge(k)) {
        wedges.push_back({uses[k], after(k)});
      } else if (!opens_wedge((k + uses.size() - 1) % uses.size())) {
        wedges.push_back({uses[k]});
      }
    }
    network.uses[i] = wedges[0];
    network.uses.insert(network.uses.end(), wedges.begin() + 1, wedges.end());
    network.edges.resize(network.uses.size(), Edge(network.edges[i]));
  }
}

}  // namespace deckmesh::brep
