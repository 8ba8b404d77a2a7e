#pragma once

#include "formats/writers/ifc/entities.h"
#include "kernel/shapes.h"

// Plane areas, for solids to be drawn out or turned from.
namespace deckmesh::ifc {

Reference circle_profile(Entities& file, double radius, const Vec3& centre = {});

/// Its lengths are multiplied by `scale`.
Reference section_profile(Entities& file, const Section& section, double scale);

}  // namespace deckmesh::ifc
