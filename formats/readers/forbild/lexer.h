#pragma once

#include <vector>

#include "formats/readers/forbild/report.h"

namespace deckmesh::forbild {

/// Splits a file into the tokens of the C preprocessor, and drops its comments.
class Lexer {
 public:
  Lexer(const DeckFile& file, Report& report) : file_(&file), report_(&report) {}

  Token next();
  /// The tokens up to the end of the line, and then an end token.
  std::vector<Token> rest_of_line();

 private:
  /// Returns whether a token follows; with `within_line`, on this line.
  bool skip_blanks(bool within_line);
  Token here() const;

  const DeckFile* file_;
  Report* report_;
  std::size_t offset_ = 0;
  std::size_t last_token_end_ = 0;
  bool at_line_start_ = true;
};

/// The kind and text of the token that `text` starts with. It must not be empty or start blank.
Token first_token(std::string_view text);

}  // namespace deckmesh::forbild
