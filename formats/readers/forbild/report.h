#pragma once

#include <optional>

#include "formats/readers/forbild/token.h"

namespace deckmesh::forbild {

/// A fault in one statement, after which reading can go on with the next.
class StatementError : public InputError {
 public:
  StatementError(const Token& token, std::string message);
};

/// Gathers what is wrong with a deck, so that one run shows all of it.
class Report {
 public:
  /// If it keeps going, each error that reading can go on after is a warning instead.
  explicit Report(Diagnostics& warnings, bool keeps_going = false)
      : warnings_(warnings), keeps_going_(keeps_going) {}

  void warn(const Token& token, std::string message);
  /// About a composition.
  void warn_of_guess(const Token& token, std::string message);
  /// These two throw InputError once there are too many errors to be of use.
  void error(const Token& token, std::string message);
  void add(const StatementError& error);
  /// Throws InputError with this error and all before it.
  [[noreturn]] void stop(const Token& token, std::string message);
  void throw_if_errors() const;
  /// For when nothing else is left.
  void throw_if_skipped() const;

 private:
  Diagnostics& warnings_;
  bool keeps_going_;
  Diagnostics errors_;
  std::optional<Diagnostic> first_skipped_;
};

/// How a message names a token: "'x'" or "the end of the file".
std::string quoted(const Token& token);

/// Stops recursion that would overflow the stack.
class Nesting {
 public:
  static constexpr int limit = 200;

  Nesting(int& depth, Report& report, const Token& token);
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

}  // namespace deckmesh::forbild
