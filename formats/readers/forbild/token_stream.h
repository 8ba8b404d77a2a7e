#pragma once

#include <fmt/format.h>

#include "formats/readers/forbild/preprocessor.h"

namespace deckmesh::forbild {

/// Preprocessed tokens, with a view of the next and the last.
class TokenStream {
 public:
  TokenStream(const SourceText& source, Report& report)
      : preprocessor_(source, report), next_(preprocessor_.next()) {}

  const Token& peek() const { return next_; }
  const Token& last() const { return last_; }

  Token take() {
    last_ = next_;
    next_ = preprocessor_.next();
    return last_;
  }

  bool accept(std::string_view symbol) {
    if (!next_.is(symbol)) return false;
    take();
    return true;
  }

  void expect(std::string_view symbol) {
    if (!accept(symbol)) fail_expecting(fmt::format("'{}'", symbol));
  }

  [[noreturn]] void fail_expecting(std::string_view wanted) const {
    const bool may_be_decimal =
        next_.is(",") && !next_.follows_blank && last_.kind == Token::Kind::number;
    throw StatementError(
        next_, fmt::format("expected {}, not {}{}", wanted, quoted(next_),
                           may_be_decimal ? "; if that is a decimal comma, write a point" : ""));
  }

 private:
  Preprocessor preprocessor_;
  Token next_;
  Token last_;
};

}  // namespace deckmesh::forbild
