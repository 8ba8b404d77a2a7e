#pragma once

#include <map>
#include <string>

#include "formats/common/input/source_text.h"

namespace deckmesh::forbild {

/// One file of a deck with its continued lines joined. Offsets count in the joined text, and
/// messages point into the file as it was written.
class DeckFile {
 public:
  explicit DeckFile(SourceText source);

  const SourceText& source() const { return source_; }
  const std::string& name() const { return source_.name(); }
  std::string_view text() const { return joined_; }
  /// Whether two lines were joined between these offsets.
  bool joins_lines(std::size_t from, std::size_t to) const;

  /// Records a line marker: the line after the one at `offset` came from `origin`.
  void mark_origin(std::size_t offset, SourceLocation origin);

  SourceLocation location(std::size_t offset) const { return source_.location(original(offset)); }
  Diagnostic diagnostic(Severity severity, std::size_t offset, std::string message) const;

 private:
  std::size_t original(std::size_t offset) const;

  SourceText source_;
  std::string joined_;
  /// From each offset on, how many characters were taken out before it.
  std::map<std::size_t, std::size_t> removed_{{0, 0}};
  /// By the line of the marker.
  std::map<std::size_t, SourceLocation> origins_;
};

}  // namespace deckmesh::forbild
