#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "kernel/diagnostics.h"

namespace deckmesh {

/// "-" stands for standard output.
inline bool is_standard_output(const std::filesystem::path& path) {
  return path == "-";
}

/// Every path that a run reads or writes. It touches no file.
class FilePlan {
 public:
  explicit FilePlan(std::span<const std::filesystem::path> inputs = {});

  /// Returns the path with its links followed. Throws InputError if it is an input or another
  /// output, or lies within one, and std::system_error if nothing can be written there.
  std::filesystem::path add_output(const std::filesystem::path& path);

  /// For a file that goes with `main`: `wanted`, or else the same with a number. A file that is
  /// there already is passed over, unless one of the two names the other near its start.
  std::filesystem::path side_path(const std::filesystem::path& main,
                                  const std::filesystem::path& wanted) const;

  /// Warns of the files named `dir/a.NAME.stl`, for `dir/a.stl`, that are not in this plan.
  void warn_of_stale_parts(const std::filesystem::path& whole, Diagnostics& diagnostics) const;

 private:
  bool has(const std::filesystem::path& path) const;

  std::set<std::filesystem::path> inputs_;
  std::set<std::filesystem::path> outputs_;
};

/// Throws the std::system_error for a file that cannot be written.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, int code);

/// Which of the extensions an output is to be written as. `format`, if not empty, names it with or
/// without its dot; otherwise the end of the path does. Throws InputError.
std::string_view format_among(const std::vector<std::string_view>& extensions,
                              const std::filesystem::path& path, const std::string& format);

}  // namespace deckmesh
