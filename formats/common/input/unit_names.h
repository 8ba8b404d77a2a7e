#pragma once

#include "kernel/units.h"

// Units as people write them in files.
namespace deckmesh {

/// By its name in any usual spelling, such as "mm", "meters" or "Inch".
std::optional<Unit> unit_named(std::string_view word);

}  // namespace deckmesh
