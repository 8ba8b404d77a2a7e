#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "converters/convert.h"
#include "converters/load.h"

namespace deckmesh::cli {

enum class Command { convert, check, info, probe };

struct Arguments {
  Command command = Command::info;
  std::filesystem::path deck;
  LoadOptions load;
  /// `info` takes these too, as it lists what `convert` would write.
  ConvertOptions convert;
  /// For `check`, where the faults go, if anywhere.
  std::filesystem::path output;
  std::vector<Vec3> points;
  std::filesystem::path points_file;
  bool json = false;
  bool quiet = false;
  /// Zero for one on each core.
  unsigned threads = 0;
};

/// Returns nothing if it has printed the help or the version. Throws InputError for bad usage.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace deckmesh::cli
