#pragma once

#include "formats/common/output/output_files.h"
#include "formats/writers/volumes/volume.h"

namespace deckmesh {

/// As `format_among`. For fractions there are also ".json" and ".raw", which are XCIST's files
/// alone.
std::string_view volume_format(const std::filesystem::path& path, const std::string& format,
                               bool for_fractions);
/// `format` is what that has given, but not ".json".
void write_volume(const Volume& volume, const std::filesystem::path& path, std::string_view format,
                  OutputFiles& files);

/// The bare numbers, some rows at a time.
void write_values(const Volume& volume, const TakeText& take);

/// In bytes.
std::size_t size_of(VoxelType type);
/// The least and the greatest value that a type holds. For floats, of those that are whole.
std::array<double, 2> range_of(VoxelType type);

}  // namespace deckmesh
