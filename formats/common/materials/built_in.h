#pragma once

#include <optional>
#include <string_view>

#include "kernel/material.h"

namespace deckmesh {

/// The common tissue of this name, in any letter case. docs/materials.md gives the sources.
std::optional<Material> built_in_material(std::string_view name);

}  // namespace deckmesh
