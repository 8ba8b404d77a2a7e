#pragma once

#include "kernel/arrangement/cut_face.h"

namespace deckmesh {

/// As `cut_face`, for the commonest cases: a triangle or a quad that is cut only along its outline,
/// or that one short chain of cuts parts in two. In any other case, or if a triangle would be thin,
/// it does nothing and returns false.
bool cut_simple_face(std::span<const Corner> corners, std::span<const Cut> cuts, Pieces& pieces);

}  // namespace deckmesh
