#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/diagnostics.h"

namespace deckmesh {

/// The text of an input file in UTF-8 with LF line ends, however it was saved.
class SourceText {
 public:
  /// `bytes` may be UTF-8, UTF-16 or Windows-1252. `name` is used in messages and to find includes.
  SourceText(std::string name, std::string_view bytes);
  /// Throws InputError if the file cannot be read.
  static SourceText read(const std::filesystem::path& path);

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }

  SourceLocation location(std::size_t offset) const;
  Diagnostic diagnostic(Severity severity, std::size_t offset, std::string message) const;
  /// Throws InputError.
  [[noreturn]] void fail(std::size_t offset, std::string message) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::size_t> line_starts_;
};

/// The path, or the one file whose name differs from it only in letter case, as decks from Windows
/// need.
std::filesystem::path as_on_disk(const std::filesystem::path& path);

}  // namespace deckmesh
