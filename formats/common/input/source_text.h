#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/diagnostics.h"

namespace deckmesh {

/// An input file as it was saved.
struct InputFile {
  /// Used in messages, and to find other files.
  std::string name;
  std::string bytes;

  /// Throws InputError if the file cannot be read.
  static InputFile read(const std::filesystem::path& path);
  static InputFile read_standard_input();
  /// In lower case, with its dot.
  std::string extension() const;
};

/// The text of an input file in UTF-8 with LF line ends, however it was saved.
class SourceText {
 public:
  /// `bytes` may be UTF-8, UTF-16 or Windows-1252. Throws InputError if they are not text.
  SourceText(std::string name, std::string bytes);
  /// Throws InputError if the file cannot be read.
  static SourceText read(const std::filesystem::path& path);

  static bool is_text(std::string_view bytes);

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
