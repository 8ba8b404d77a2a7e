#include "formats/readers/forbild/lexer.h"

#include <algorithm>
#include <utility>

namespace deckmesh::forbild {
namespace {

bool is_word_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

/// As in C, a number takes in all letters and points after it, so "1.2.3" is one bad number.
std::size_t number_length(std::string_view text) {
  const auto continues = [&](std::size_t at) {
    const bool is_sign = text[at] == '+' || text[at] == '-';
    return is_word_character(text[at]) || text[at] == '.' ||
           (is_sign && (text[at - 1] == 'e' || text[at - 1] == 'E'));
  };
  std::size_t size = 1;
  while (size < text.size() && continues(size)) ++size;
  return size;
}

}  // namespace

Token first_token(std::string_view text) {
  const auto token = [&](Token::Kind kind, std::size_t size) {
    return Token{.kind = kind, .text = text.substr(0, size)};
  };
  if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
    return token(Token::Kind::number, number_length(text));
  }
  if (is_word_character(text[0])) {
    return token(Token::Kind::word,
                 std::ranges::find_if_not(text, is_word_character) - text.begin());
  }
  if (text[0] == '"') {
    const std::size_t end = text.find_first_of("\"\n", 1);
    if (end != std::string_view::npos && text[end] == '"')
      return token(Token::Kind::string, end + 1);
  }
  for (const std::string_view symbol :
       {"<=", ">=", "==", "!=", "&&", "||", "<<", ">>", "##", "..."}) {
    if (text[0] == symbol[0] && text.starts_with(symbol))
      return token(Token::Kind::symbol, symbol.size());
  }
  return token(Token::Kind::symbol, 1);
}

Token Lexer::next() {
  if (!skip_blanks(false)) {
    // Just past the last token, where a message about what is missing should point.
    return {.starts_line = true, .place = {file_, last_token_end_}};
  }
  Token token = first_token(file_->text().substr(offset_));
  token.place = {file_, offset_};
  token.starts_line = std::exchange(at_line_start_, false);
  token.follows_blank = offset_ != last_token_end_;
  offset_ += token.text.size();
  last_token_end_ = offset_;
  return token;
}

std::vector<Token> Lexer::rest_of_line() {
  std::vector<Token> tokens;
  while (skip_blanks(true)) tokens.push_back(next());
  tokens.push_back({.place = {file_, last_token_end_}});
  return tokens;
}

bool Lexer::skip_blanks(bool within_line) {
  const std::string_view text = file_->text();
  while (offset_ < text.size()) {
    const std::string_view rest = text.substr(offset_);
    if (rest[0] == '\n') {
      if (within_line) return false;
      at_line_start_ = true;
      ++offset_;
    } else if (rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\f' || rest[0] == '\v') {
      ++offset_;
    } else if (rest.starts_with("//")) {
      const std::size_t end = offset_ + std::min(rest.find('\n'), rest.size());
      if (file_->joins_lines(offset_, end - 1)) {
        report_->warn(here(), "this comment ends in a backslash, so it takes in the next line too");
      }
      offset_ = end;
    } else if (rest.starts_with("/*")) {
      const std::size_t end = rest.find("*/", 2);
      if (end == std::string_view::npos) report_->stop(here(), "this comment has no closing */");
      offset_ += end + 2;
    } else {
      return true;
    }
  }
  return false;
}

Token Lexer::here() const {
  return {.place = {file_, offset_}};
}

}  // namespace deckmesh::forbild
