#pragma once

#include "formats/common/output/output_files.h"
#include "kernel/part.h"

// The materials of outputs that cannot hold them. Each table goes beside `output`, with ".csv"
// added to its name.
namespace deckmesh {

/// For a file of each part.
void write_table_of_files(const std::filesystem::path& output, std::span<const Part> parts,
                          std::span<const std::filesystem::path> paths, OutputFiles& files);

/// For voxels in which each part has a label.
void write_table_of_labels(const std::filesystem::path& output, std::span<const Part> parts,
                           std::span<const std::size_t> labels, OutputFiles& files);

}  // namespace deckmesh
