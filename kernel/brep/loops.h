#pragma once

#include <span>

#include "kernel/brep/chart.h"
#include "kernel/brep/tolerances.h"

namespace deckmesh::brep {

/// Adds the faces of one area, and the seams and poles that close their outlines in the chart. The
/// coedges have the area on their left there, and cross no seam. With none, it is the whole
/// surface. Throws TopologyError.
void add_faces(Brep& brep, const Chart& chart, std::span<const Coedge> coedges, bool is_reversed,
               const Tolerances& tolerances);

}  // namespace deckmesh::brep
