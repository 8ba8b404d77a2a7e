#pragma once

#include <map>

#include "kernel/space/survey.h"

namespace deckmesh {

/// The real cells that each two regions share, by the earlier region and the later.
using SharedCells = std::map<std::pair<Index, Index>, std::vector<Index>>;
SharedCells shared_cells(const Survey& survey);
/// Whether the overlap of two regions in these cells is no deeper than the rounding of the file.
bool is_contact(const Survey& survey, std::pair<Index, Index> pair,
                const std::vector<Index>& cells);

}  // namespace deckmesh
