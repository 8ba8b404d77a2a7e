#pragma once

#include <functional>

#include "kernel/finding.h"

namespace deckmesh {

/// Marks each finding as new or unchanged, and adds those of the baseline that are gone as
/// resolved. One that this check would not have looked for is neither, and is left out.
void compare_with_baseline(std::vector<Finding>& findings, std::vector<Finding> baseline,
                           const std::function<bool(const Finding&)>& would_find);

}  // namespace deckmesh
