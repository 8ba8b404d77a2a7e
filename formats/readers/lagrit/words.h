#pragma once

#include <fmt/format.h>

#include "formats/readers/lagrit/command.h"
#include "kernel/geometry/noise.h"

namespace deckmesh::lagrit {

/// Reads the words of a file, line by line. Throws InputError.
class Words {
 public:
  static constexpr char no_comments = '\n';

  /// A line that starts with `comment` is one.
  explicit Words(const SourceText& source, char comment = '#')
      : source_(source), text_(source.text()), comment_(comment) {}

  /// Goes to the next line that is neither blank nor a comment, if there is one.
  bool has_next_line() {
    do {
      if (next_line_ >= text_.size()) return false;
      enter_next_line();
    } while (at_line_end() || text_[at_] == comment_);
    return true;
  }
  void next_line() {
    if (has_next_line()) return;
    source_.fail(
        at_, text_.empty() ? "this file is empty" : "the file ends sooner than its header says");
  }
  /// Passes over lines, whatever they hold.
  void skip_lines(std::size_t count) {
    for (; count > 0 && next_line_ < text_.size(); --count) {
      enter_next_line();
      at_ = next_line_ - 1;
    }
  }
  /// For a word that may stand on a later line.
  Words& flowing() {
    if (at_line_end()) next_line();
    return *this;
  }

  bool at_line_end() {
    at_ = std::min(text_.find_first_not_of(" \t,", at_), text_.size());
    return at_ + 1 >= next_line_;
  }
  bool at_end() { return at_line_end() && !has_next_line(); }

  void expect(char sign) {
    if (at_line_end() || text_[at_] != sign) source_.fail(at_, fmt::format("expected '{}'", sign));
    ++at_;
  }

  std::string_view word() {
    if (at_line_end()) source_.fail(at_, "this line ends too soon");
    start_ = at_;
    at_ = std::min(text_.find_first_of(" \t,\n", at_), text_.size());
    return text_.substr(start_, at_ - start_);
  }
  std::vector<std::string_view> rest_of_line() {
    std::vector<std::string_view> words;
    while (!at_line_end()) words.push_back(word());
    return words;
  }

  /// `text` is the word that was read last.
  double number_of(std::string_view text) const {
    const auto value = fortran_number(text);
    if (!value || std::abs(*value) > largest_size)
      fail(fmt::format("expected a number, not '{}'", text));
    return *value;
  }
  double number() { return number_of(word()); }
  Vec3 point() { return {number(), number(), number()}; }

  std::size_t count(std::size_t least, std::size_t most) {
    const double value = number();
    if (value < static_cast<double>(least) || value > static_cast<double>(most) ||
        value != std::floor(value)) {
      fail(fmt::format("expected a whole number from {} to {}", least, most));
    }
    return static_cast<std::size_t>(value);
  }

  [[noreturn]] void fail(std::string message) const { source_.fail(start_, std::move(message)); }

 private:
  void enter_next_line() {
    at_ = next_line_;
    next_line_ = std::min(text_.find('\n', at_), text_.size()) + 1;
  }

  const SourceText& source_;
  std::string_view text_;
  char comment_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  std::size_t next_line_ = 0;
};

}  // namespace deckmesh::lagrit
