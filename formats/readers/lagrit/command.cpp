#include "formats/readers/lagrit/command.h"

#include <fmt/format.h>

#include "formats/common/input/numbers.h"
#include "kernel/analytic/analytic.h"
#include "kernel/support/words.h"

namespace deckmesh::lagrit {

std::optional<double> fortran_number(std::string_view text) {
  if (const auto plain = parse_number(text)) return plain;
  std::string spelled;
  for (const char c : text) {
    const bool starts_exponent =
        (c == '+' || c == '-') && !spelled.empty() && spelled.back() != 'e';
    if (starts_exponent) spelled += 'e';
    spelled += c == 'd' || c == 'D' || c == 'E' ? 'e' : c;
  }
  return parse_number(spelled);
}

const std::string& Command::text(std::size_t i) const {
  static const std::string none;
  return i < size() ? fields[i].text : none;
}

std::string Command::keyword(std::size_t i) const {
  std::string lower = lower_case(text(i));
  if (lower == text(i)) return lower;
  note_quirk(i, fmt::format("LaGriT knows keywords in lower case only, so it does not know '{}'",
                            text(i)));
  return as_lagrit ? text(i) : lower;
}

bool Command::is_number(std::size_t i) const {
  return fortran_number(text(i)) || (i < size() && fields[i].likely_number && !as_lagrit);
}

double Command::number(std::size_t i) const {
  if (const auto value = fortran_number(text(i))) {
    if (std::abs(*value) > largest_size)
      fail(i, fmt::format("{} is beyond the limit of {}", text(i), largest_size));
    return *value;
  }
  if (i < size() && text(i).find_first_not_of("+-.") == std::string::npos && text(i).size() < 2) {
    note_quirk(i, "this field has no number, and is taken as 0");
    return 0;
  }
  const std::string fault =
      i < size() ? fmt::format("'{}' is not a number", text(i)) : "a number is missing here";
  if (!as_lagrit && !is_number(i))
    fail(i, fault + (i < size() ? ", and no define makes it one" : ""));
  note_quirk(i, fault + " to LaGriT, which takes 0");
  return as_lagrit ? 0 : *fields[i].likely_number;
}

std::size_t Command::count(std::size_t i, std::size_t most) const {
  const double value = number(i);
  if (value < 0 || value > static_cast<double>(most) || value != std::floor(value)) {
    fail(i, fmt::format("expected a whole number up to {}, not {}", most, value));
  }
  return static_cast<std::size_t>(value);
}

Diagnostic Command::diagnostic(Severity severity, std::size_t i, std::string message) const {
  return source->diagnostic(severity, fields[std::min(i, size() - 1)].offset, std::move(message));
}

void Command::note_quirk(std::size_t i, std::string message) const {
  quirks.push_back(diagnostic(Severity::warning, i, std::move(message)));
}

void Command::reject(std::size_t i, std::string message) const {
  throw CommandError(diagnostic(Severity::error, i, std::move(message)), true);
}

void Command::fail(std::size_t i, std::string message) const {
  throw CommandError(diagnostic(Severity::error, i, std::move(message)), false);
}

}  // namespace deckmesh::lagrit
