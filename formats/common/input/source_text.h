#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/diagnostics.h"

namespace deckmesh {

/// What all the files of one load share.
struct Inputs {
  /// That of text which is not plainly Unicode. If it is empty, Windows-1252 is guessed.
  std::string encoding{};
  /// All that were read, side files too.
  std::vector<std::filesystem::path> files{};
  /// By file, a warning that its encoding was guessed.
  std::map<std::string, Diagnostic> guesses{};
};

/// An input file as it was saved.
struct InputFile {
  /// Used in messages, and to find other files.
  std::string name;
  std::string bytes;
  /// It may be null, and must outlive the file and its text.
  Inputs* inputs = nullptr;

  /// Throws InputError if the file cannot be read.
  static InputFile read(const std::filesystem::path& path, Inputs* inputs = nullptr);
  static InputFile read_standard_input();
  /// In lower case, with its dot.
  std::string extension() const;
};

/// The text of an input file in UTF-8 with LF line ends, however it was saved.
class SourceText {
 public:
  /// Throws InputError if the bytes are not text.
  explicit SourceText(InputFile file);
  SourceText(std::string name, std::string bytes)
      : SourceText(InputFile{std::move(name), std::move(bytes)}) {}
  /// A file that this one names. Throws InputError if it cannot be read.
  SourceText read_other(const std::filesystem::path& path) const {
    return SourceText(read_other_bytes(path));
  }
  InputFile read_other_bytes(const std::filesystem::path& path) const {
    return InputFile::read(path, inputs_);
  }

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
  Inputs* inputs_;
  std::vector<std::size_t> line_starts_;
};

/// The path, or the one file whose name differs from it only in letter case, as decks from Windows
/// need.
std::filesystem::path as_on_disk(const std::filesystem::path& path);

}  // namespace deckmesh
