#include "kernel/diagnostics.h"

#include <fmt/format.h>

#include <array>

#include "kernel/support/words.h"

namespace deckmesh {
namespace {

/// The line and a caret under `column`. Of a long line, only the stretch around the caret.
std::string excerpt(std::string_view line, std::size_t column) {
  constexpr std::size_t reach = 70;
  std::string text = column > reach + 1 ? "..." : "";
  std::size_t caret = text.size();
  std::size_t position = 0;
  for (const char c : line) {
    const bool starts_character = !continues_character(c);
    if (starts_character) ++position;
    if (position + reach < column) continue;
    if (position > column + reach) {
      text += "...";
      break;
    }
    text += c;
    if (starts_character && position < column) ++caret;
  }
  return fmt::format("  {}\n  {}^\n", printable(text), std::string(caret, ' '));
}

std::string all_of(const Diagnostics& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += to_string(diagnostic);
  return text;
}

}  // namespace

std::string file_and_line(const SourceLocation& location) {
  return location.line == 0 ? location.file : fmt::format("{}:{}", location.file, location.line);
}

std::string to_string(Severity severity) {
  constexpr std::array names{"note", "warning", "error"};
  return names[static_cast<std::size_t>(severity)];
}

void drop_repeats(Diagnostics& diagnostics) {
  std::set<std::string> seen;
  std::erase_if(diagnostics,
                [&](const Diagnostic& one) { return !seen.insert(to_string(one)).second; });
}

std::string to_string(const Diagnostic& diagnostic) {
  const SourceLocation& location = diagnostic.location;
  std::string text = location.file.empty() ? "deckmesh" : file_and_line(location);
  if (location.column != 0) text += fmt::format(":{}", location.column);
  text += fmt::format(": {}: {}\n", to_string(diagnostic.severity), printable(diagnostic.message));
  if (!diagnostic.source_line.empty()) text += excerpt(diagnostic.source_line, location.column);
  return text + all_of(diagnostic.notes);
}

InputError::InputError(Diagnostics errors)
    : std::runtime_error(all_of(errors)), errors_(std::move(errors)) {}

InputError::InputError(const std::string& message, const SourceLocation& location)
    : InputError(Diagnostics{{Severity::error, message, location}}) {}

Diagnostic as_skipped(Diagnostic error, const std::string& what) {
  error.severity = Severity::warning;
  error.message += "; " + what + " is left out";
  error.left_out = 1;
  return error;
}

Diagnostic as_warning(const InputError& error, const std::string& outcome) {
  Diagnostic warning = error.errors().front();
  warning.severity = Severity::warning;
  warning.message = outcome + ": " + warning.message;
  return warning;
}

}  // namespace deckmesh
