#pragma once

#include "kernel/rules/rules.h"

// The rules about the meshes of independent objects themselves.
namespace deckmesh {

/// `self-intersection`. `is_left_out` says that the object could not be surveyed for it.
void find_self_crossing(const Model& model, Index object, const Fineness& fineness,
                        bool is_left_out, Findings& findings);

/// `open-mesh`, for each hole of a face set, and once for all of it that is a sheet.
void find_openings(const Model& model, const Surface& surface, Findings& findings);

}  // namespace deckmesh
