#pragma once

#include <string>

#include "converters/check.h"
#include "converters/convert.h"
#include "converters/describe.h"
#include "converters/slice.h"
#include "converters/voxelize.h"

// Text for people to read. Its wording may change; programs should read the fields or the JSON.
namespace deckmesh {

std::string table_of(const Description& description);
std::string text_of(const CheckReport& report);

// One line on what was written, without its end.
std::string summary_of(const Conversion& conversion, const std::filesystem::path& output,
                       const ConvertOptions& options);
std::string summary_of(const Slice& slice, const std::filesystem::path& file, const Unit& unit);
std::string summary_of(const Voxelization& voxels, const VoxelOptions& options);

}  // namespace deckmesh
