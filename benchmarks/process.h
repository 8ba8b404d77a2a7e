#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace deckmesh::benchmarks {

using Command = std::vector<std::string>;

/// What a whole process has taken.
struct Cost {
  double seconds = 0;
  /// User and system time, of all threads.
  double cpu_seconds = 0;
  double peak_megabytes = 0;
  /// Empty if it ran to its end. `check` has done so if it exits with 1.
  std::string failure{};
};

/// Runs a command with its standard output in a file, and ends it after `limit` seconds.
Cost run(const Command& command, const std::filesystem::path& output, int limit);

}  // namespace deckmesh::benchmarks
