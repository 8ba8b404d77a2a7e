#include "formats/readers/forbild/deck_file.h"

namespace deckmesh::forbild {

DeckFile::DeckFile(SourceText source) : source_(std::move(source)) {
  const std::string_view text = source_.text();
  std::size_t copied = 0;
  for (std::size_t at = text.find('\\'); at != std::string_view::npos;
       at = text.find('\\', at + 1)) {
    // Like gcc, forgive blanks after the backslash, since nobody can see them.
    const std::size_t end = std::min(text.find_first_not_of(" \t", at + 1), text.size());
    if (end < text.size() && text[end] != '\n') continue;
    joined_ += text.substr(copied, at - copied);
    copied = std::min(end + 1, text.size());
    removed_[joined_.size()] = copied - joined_.size();
  }
  joined_ += text.substr(copied);
}

bool DeckFile::joins_lines(std::size_t from, std::size_t to) const {
  return removed_.upper_bound(from) != removed_.upper_bound(to);
}

void DeckFile::mark_origin(std::size_t offset, SourceLocation origin) {
  const std::size_t line = location(offset).line;
  if (origin.file.empty()) {
    const auto next = origins_.lower_bound(line);
    origin.file = next == origins_.begin() ? name() : std::prev(next)->second.file;
  }
  origins_[line] = std::move(origin);
}

Diagnostic DeckFile::diagnostic(Severity severity, std::size_t offset, std::string message) const {
  Diagnostic result = source_.diagnostic(severity, original(offset), std::move(message));
  const auto next = origins_.lower_bound(result.location.line);
  if (next != origins_.begin()) {
    auto [marker_line, origin] = *std::prev(next);
    origin.line += result.location.line - marker_line - 1;
    result.notes.push_back(
        {Severity::note, "by the line markers, this line came from here", origin});
  }
  return result;
}

std::size_t DeckFile::original(std::size_t offset) const {
  return offset + std::prev(removed_.upper_bound(offset))->second;
}

}  // namespace deckmesh::forbild
