#pragma once

#include "kernel/arrangement/solid.h"
#include "kernel/detail/true_face.h"
#include "kernel/faceting/settled_shape.h"

namespace deckmesh {

/// For each face of a solid that was made from `settled`, the one of its shape's `faces` that it
/// stands for, or null if it is true itself. The list is empty if all are.
std::vector<const TrueFace*> true_faces_under(const Solid& solid, const SettledShape& settled,
                                              std::span<const TrueFace> faces);

}  // namespace deckmesh
