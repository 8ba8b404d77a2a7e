#include "formats/readers/dump/scanner.h"

#include <fmt/format.h>

#include <utility>

#include "formats/common/input/numbers.h"
#include "kernel/analytic/analytic.h"
#include "kernel/support/words.h"

namespace deckmesh::dump {
namespace {

constexpr std::size_t most_repeats = 5;

bool is_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}

bool is_mark(char c) {
  return c == '#' || c == ';';
}

}  // namespace

bool is_whole_number(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, is_digit);
}

std::string_view Scanner::peek() {
  while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
  // The vendor's examples have remarks in them.
  while (at_ + 1 < text_.size() && text_[at_] == '/' && text_[at_ + 1] == '*') {
    const std::size_t end = text_.find("*/", at_ + 2);
    if (end == std::string_view::npos) {
      const std::string_view start = text_.substr(std::exchange(at_, text_.size()));
      fail(start, "this remark has no closing */");
    }
    for (at_ = end + 2; at_ < text_.size() && is_blank(text_[at_]);) ++at_;
  }
  if (at_ < text_.size() && is_mark(text_[at_])) return text_.substr(at_, 1);
  std::size_t end = at_;
  while (end < text_.size() && !is_blank(text_[end]) && !is_mark(text_[end])) ++end;
  return text_.substr(at_, end - at_);
}

std::string_view Scanner::word() {
  const std::string_view next = peek();
  skip(next);
  if (!next.empty()) last_ = next;
  return next;
}

std::string_view Scanner::peek_until(std::string_view characters) const {
  return text_.substr(at_, text_.find_first_of(characters, at_) - at_);
}

double Scanner::number(std::string_view what, Digits::Role role) {
  const std::string_view text = peek();
  const std::optional<double> value = parse_number(text);
  if (!value) fail_for_lack_of(what);
  skip(last_ = text);
  if (std::abs(*value) > largest_size / 1e5)
    fail(text, fmt::format("{} is beyond the limit of {:g}", what, largest_size / 1e5));
  digits_.count(text, role);
  if (role == Digits::Role::position) single_precision_.count(*value, text);
  return std::abs(*value) < smallest_size ? 0 : *value;
}

Vec3 Scanner::point(std::string_view what) {
  Vec3 result = plane_point(what);
  result.z = number(what, Digits::Role::position);
  return result;
}

Vec3 Scanner::direction(std::string_view what) {
  return {number(what, Digits::Role::turn), number(what, Digits::Role::turn),
          number(what, Digits::Role::turn)};
}

Vec3 Scanner::plane_point(std::string_view what) {
  return {number(what, Digits::Role::position), number(what, Digits::Role::position), 0};
}

std::size_t Scanner::whole_number(std::string_view what) {
  const std::string_view text = peek();
  const double value = parse_number(text).value_or(-1);
  if (value < 0 || value != std::floor(value))
    fail_for_lack_of(fmt::format("{} (a whole number)", what));
  skip(last_ = text);
  return static_cast<std::size_t>(std::min(value, 1e18));
}

std::size_t Scanner::count(std::string_view what) {
  const std::size_t value = whole_number(what);
  if (value > text_.size() - at_ + 1000)
    fail(last_,
         fmt::format("{} is {}, which is more than the rest of the file can hold", what, last_));
  return value;
}

void Scanner::fail(std::string_view piece, std::string message) const {
  source_.fail(offset_of(piece), std::move(message));
}

void Scanner::fail_for_lack_of(std::string_view what) {
  const std::string_view found = peek();
  if (found.empty())
    fail(last_, fmt::format("the file ends here, but {} is missing; has it been cut short?", what));
  std::string with_point(found);
  std::ranges::replace(with_point, ',', '.');
  const bool has_comma = with_point != found && parse_number(with_point);
  fail(found,
       fmt::format("expected {}, not '{:.40}'{}", what, found,
                   has_comma ? "; numbers have a decimal point, and blanks between them" : ""));
}

void Scanner::warn(std::string_view piece, const std::string& message, Severity severity) {
  if (++repeats_[{message, severity}] <= most_repeats)
    diagnostics_.push_back(source_.diagnostic(severity, offset_of(piece), message));
}

void Scanner::finish() {
  for (const auto& [kind, count] : repeats_) {
    if (count <= most_repeats) continue;
    diagnostics_.push_back(
        {kind.second,
         fmt::format("and {} more like it: {}", count - most_repeats, kind.first),
         {source_.name()}});
  }
}

}  // namespace deckmesh::dump
