#include "kernel/brep/faces.h"

#include "kernel/brep/loops.h"
#include "kernel/brep/seams.h"
#include "kernel/support/disjoint_sets.h"

namespace deckmesh::brep {
namespace {

/// Whether facets within this box can go all the way round.
bool is_whole(const Chart& chart, const Bounds& facets) {
  if (!chart.is_ball() && !chart.is_closed(1) && !chart.has_pole(1)) return false;
  const Bounds reach = facets.padded(facets.diagonal() / 8);
  for (int i = 0; i < 7; ++i) {
    const Vec3 point = chart.point_at({static_cast<double>(i), i % 3 - 1.0, 0});
    if (!reach.holds({point, point})) return false;
  }
  return true;
}

void find_shells(Brep& brep) {
  DisjointSets sets(brep.faces.size());
  std::vector<Index> users(brep.edges.size(), no_index);
  for (Index face = 0; face < brep.faces.size(); ++face) {
    for (const Loop& loop : brep.faces[face].loops) {
      for (const Coedge& coedge : loop) {
        if (users[coedge.edge] == no_index) users[coedge.edge] = face;
        sets.join(users[coedge.edge], face);
      }
    }
  }
  brep.shells.resize(brep.faces.size());
  for (Index face = 0; face < brep.faces.size(); ++face)
    brep.shells[sets.find(face)].push_back(face);
  std::erase(brep.shells, std::vector<Index>{});
}

}  // namespace

Brep brep_of(const Boundary& boundary, const Tolerances& tolerances) {
  const AreaMap map = map_areas(boundary, tolerances);
  Network network = network_of(boundary, map, tolerances);
  part_crowded_edges(network, boundary, map);
  const std::vector<Chart> charts = lay_seams(network, boundary, map, tolerances);
  const Buckets<Index> edges_of = edges_of_areas(network, map.areas.size());

  Brep brep{std::move(network.vertices), std::move(network.edges), {}, {}, tolerances.fit};
  for (Index area = 0; area < map.areas.size(); ++area) {
    const bool is_reversed = map.areas[area].is_reversed;
    std::vector<Coedge> coedges;
    for (const Index edge : edges_of[area])
      coedges.push_back(
          {edge,
           std::ranges::find(network.uses[edge], area, &Use::area)->is_reversed != is_reversed});
    // One with no edge is a whole ellipsoid or torus, or else was a sliver.
    if (!coedges.empty() || is_whole(charts[area], map.boxes[area]))
      add_faces(brep, charts[area], coedges, is_reversed, tolerances);
  }
  find_shells(brep);
  return brep;
}

}  // namespace deckmesh::brep
