#include "formats/readers/forbild/report.h"

#include <fmt/format.h>

namespace deckmesh::forbild {
namespace {

constexpr std::size_t most_errors = 20;

Diagnostic diagnostic_at(const Token& token, Severity severity, std::string message) {
  Diagnostic result =
      token.place.file->diagnostic(severity, token.place.offset, std::move(message));
  if (token.definition.file != nullptr) {
    result.notes.push_back(token.definition.file->diagnostic(
        Severity::note, token.definition.offset, "it comes from this macro"));
  }
  return result;
}

}  // namespace

StatementError::StatementError(const Token& token, std::string message)
    : InputError({diagnostic_at(token, Severity::error, std::move(message))}) {}

void Report::warn(const Token& token, std::string message) {
  warnings_.push_back(diagnostic_at(token, Severity::warning, std::move(message)));
}

void Report::warn_of_guess(const Token& token, std::string message) {
  warn(token, std::move(message));
  warnings_.back().is_guess = true;
}

void Report::error(const Token& token, std::string message) {
  add(StatementError(token, std::move(message)));
}

void Report::add(const StatementError& error) {
  if (keeps_going_) {
    if (!first_skipped_) first_skipped_ = error.errors().front();
    return warnings_.push_back(as_skipped(error.errors().front(), "its statement"));
  }
  errors_.push_back(error.errors().front());
  if (errors_.size() < most_errors) return;
  errors_.push_back({Severity::note, fmt::format("stopping after {} errors", most_errors)});
  throw_if_errors();
}

void Report::stop(const Token& token, std::string message) {
  errors_.push_back(diagnostic_at(token, Severity::error, std::move(message)));
  throw InputError(errors_);
}

void Report::throw_if_errors() const {
  if (!errors_.empty()) throw InputError(errors_);
}

void Report::throw_if_skipped() const {
  if (first_skipped_) throw InputError({*first_skipped_});
}

std::string quoted(const Token& token) {
  if (token.is_end()) return token.starts_line ? "the end of the file" : "the end of the line";
  return fmt::format("'{}'", token.text);
}

Nesting::Nesting(int& depth, Report& report, const Token& token) : depth_(depth) {
  if (depth_ == limit) {
    report.stop(token, fmt::format("this is nested deeper than the limit of {}", limit));
  }
  ++depth_;
}

}  // namespace deckmesh::forbild
