#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "kernel/part.h"

namespace deckmesh {

/// `dir/a` and ".stl" give `dir/a.NAME.stl` for each part. Names that are unsafe in a file name are
/// changed, and no two are alike.
std::vector<std::filesystem::path> paths_of_parts(const std::filesystem::path& stem,
                                                  std::span<const Part> parts,
                                                  std::string_view extension);

}  // namespace deckmesh
