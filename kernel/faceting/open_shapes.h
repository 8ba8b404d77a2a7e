#pragma once

#include <optional>

#include "kernel/detail/fineness.h"
#include "kernel/shapes.h"

namespace deckmesh {

/// The triangles of a surface without volume, or of what lies within `crop`.
Mesh facet_open_shape(const OpenShape& shape, const Fineness& fineness,
                      const std::optional<Bounds>& crop = {});

}  // namespace deckmesh
