#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace deckmesh {

/// A place in a file. Lines and columns count from 1; 0 means "the whole of it".
struct SourceLocation {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
};

/// "head.pha:16".
std::string file_and_line(const SourceLocation& location);

enum class Severity { note, warning, error };

std::string to_string(Severity severity);

struct Diagnostic {
  Severity severity = Severity::error;
  std::string message;
  SourceLocation location{};
  /// The text of the line at `location`, if it has one.
  std::string source_line{};
  /// Other places that bear on it, such as the macro that the text came from.
  std::vector<Diagnostic> notes{};
  /// How many things it says are missing from the output.
  std::size_t left_out = 0;
  /// Whether it says that a density or a composition in the output is a guess.
  bool is_guess = false;
};

/// Warnings and notes, in the order they arose.
using Diagnostics = std::vector<Diagnostic>;

/// `FILE:LINE:COLUMN: error: message`, then the line with a caret below it. Ends with a newline.
std::string to_string(const Diagnostic& diagnostic);

/// Keeps the first of those that say the same of one place.
void drop_repeats(Diagnostics& diagnostics);

/// The deck, another input file or an option is at fault. Anything else that is thrown is not the
/// input's fault: a file could not be written, or a result failed its own check.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Diagnostics errors);
  explicit InputError(const std::string& message, const SourceLocation& location = {});

  const Diagnostics& errors() const { return errors_; }

 private:
  Diagnostics errors_;
};

/// The warning for an error that `--keep-going` passes over. `what` names what is then missing.
Diagnostic as_skipped(Diagnostic error, const std::string& what);

/// For an error that spoils only a part of the job, which `outcome` names.
Diagnostic as_warning(const InputError& error, const std::string& outcome);

}  // namespace deckmesh
