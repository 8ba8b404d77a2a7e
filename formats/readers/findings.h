#pragma once

#include <filesystem>

#include "kernel/finding.h"
#include "kernel/units.h"

namespace deckmesh {

/// Reads what `check --json` has printed in any release, but for the findings that it marks as
/// resolved. Throws InputError if it is something else, or in another unit.
std::vector<Finding> read_findings(const std::filesystem::path& path, const Unit& unit);

}  // namespace deckmesh
