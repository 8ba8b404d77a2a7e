#pragma once

#include "kernel/brep/chart.h"
#include "kernel/brep/network.h"
#include "kernel/support/buckets.h"

namespace deckmesh::brep {

/// Gives each area a chart whose poles and seams keep clear of its edges as far as they can, and
/// cuts the edges that a seam crosses. Every edge then has its vertices.
std::vector<Chart> lay_seams(Network& network, const Boundary& boundary, const AreaMap& map,
                             const Tolerances& tolerances);

/// By area.
Buckets<Index> edges_of_areas(const Network& network, std::size_t area_count);

}  // namespace deckmesh::brep
