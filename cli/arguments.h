#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "converters/check.h"
#include "converters/convert.h"
#include "converters/load.h"
#include "converters/slice.h"
#include "converters/voxelize.h"

namespace deckmesh::cli {

enum class Command { convert, check, info, probe, slice, voxelize };

struct Arguments {
  Command command = Command::info;
  /// Files and folders, or a single "-".
  std::vector<std::filesystem::path> decks;
  LoadOptions load;
  /// The other commands take their choice of parts from these.
  ConvertOptions convert;
  CheckOptions clashes;
  SliceOptions slice;
  VoxelOptions voxels;
  /// For `check`, where the faults go, if anywhere.
  std::filesystem::path output;
  std::filesystem::path report;
  std::vector<Vec3> points;
  std::filesystem::path points_file;
  /// `--bounds mesh`, which only the model can put into numbers.
  bool crops_to_mesh = false;
  bool json = false;
  bool quiet = false;
  /// Zero for one on each core.
  unsigned threads = 0;
};

/// Returns nothing if it has printed the help or the version. Throws InputError for bad usage.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace deckmesh::cli
