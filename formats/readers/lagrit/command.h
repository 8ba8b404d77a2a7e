#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/common/input/source_text.h"
#include "kernel/vec3.h"

namespace deckmesh::lagrit {

struct Field {
  /// Empty between two separators.
  std::string text;
  std::size_t offset = 0;
  /// What it would be if `define` ignored letter case and a leading minus sign.
  std::optional<double> likely_number{};
};

/// Why a command cannot be carried out.
class CommandError : public InputError {
 public:
  CommandError(Diagnostic error, bool rejected)
      : InputError({std::move(error)}), is_rejected(rejected) {}

  /// Whether the LaGriT program would notice too, and go on without the command.
  bool is_rejected;
};

/// One command, read as it was meant or as the LaGriT program reads it. Fields count from 0, and
/// those past the end are empty. Wherever the two readings differ, a quirk is noted; it is for
/// whoever carries the command out to report those that bear on the geometry.
struct Command {
  const SourceText* source = nullptr;
  bool as_lagrit = false;
  std::vector<Field> fields{};
  mutable Diagnostics quirks{};

  std::size_t size() const { return fields.size(); }
  const std::string& text(std::size_t i) const;
  /// In lower case, unless it is read as the program would.
  std::string keyword(std::size_t i) const;
  bool is_number(std::size_t i) const;
  /// These two throw CommandError where the program would take zero for what is no number.
  double number(std::size_t i) const;
  Vec3 point(std::size_t i) const { return {number(i), number(i + 1), number(i + 2)}; }
  /// A whole number from 0 to `most`.
  std::size_t count(std::size_t i, std::size_t most) const;

  SourceLocation location() const { return source->location(fields.front().offset); }
  Diagnostic diagnostic(Severity severity, std::size_t i, std::string message) const;
  void note_quirk(std::size_t i, std::string message) const;
  /// Both throw CommandError.
  [[noreturn]] void reject(std::size_t i, std::string message) const;
  [[noreturn]] void fail(std::size_t i, std::string message) const;
};

/// `list` has a blank before and after each word.
inline bool is_one_of(const std::string& word, std::string_view list) {
  return list.find(" " + word + " ") != std::string_view::npos;
}

/// A number as Fortran writes it: 1.d0, or 1-3 for 0.001.
std::optional<double> fortran_number(std::string_view text);

}  // namespace deckmesh::lagrit
