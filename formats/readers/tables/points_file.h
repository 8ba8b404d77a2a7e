#pragma once

#include <vector>

#include "formats/common/input/source_text.h"
#include "kernel/units.h"
#include "kernel/vec3.h"

namespace deckmesh {

/// The points of a table: its columns headed x, y and z, or with no header its first three.
/// A unit in the header is converted to `unit`. Throws InputError.
std::vector<Vec3> read_points(const SourceText& source, const std::optional<Unit>& unit = {});

}  // namespace deckmesh
