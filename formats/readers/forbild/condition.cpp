#include "formats/readers/forbild/condition.h"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <optional>

namespace deckmesh::forbild {
namespace {

/// Absent after a division by zero, which is a fault only if the result depends on it.
using Value = std::optional<std::int64_t>;

/// Binary operators bind tighter as this rises; it is 0 for any other token.
int precedence(const Token& token) {
  constexpr std::array levels{" || ",    " && ",        " | ",     " ^ ",   " & ",
                              " == != ", " < > <= >= ", " << >> ", " + - ", " * / % "};
  if (token.kind != Token::Kind::symbol) return 0;
  const std::string padded = fmt::format(" {} ", token.text);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (std::string_view(levels[i]).find(padded) != std::string_view::npos) {
      return static_cast<int>(i) + 1;
    }
  }
  return 0;
}

Value apply(std::string_view operation, Value left, Value right) {
  if (operation == "&&" && left == 0) return 0;
  if (operation == "||" && left && left != 0) return 1;
  if (!left || !right) return {};
  const std::int64_t a = *left;
  const std::int64_t b = *right;
  // Unsigned arithmetic wraps, where signed overflow is undefined.
  const auto u = static_cast<std::uint64_t>(a);
  const auto v = static_cast<std::uint64_t>(b);
  if (operation == "&&" || operation == "||") return b != 0;
  if (operation == "==") return a == b;
  if (operation == "!=") return a != b;
  if (operation == "<") return a < b;
  if (operation == ">") return a > b;
  if (operation == "<=") return a <= b;
  if (operation == ">=") return a >= b;
  if (operation == "|") return a | b;
  if (operation == "^") return a ^ b;
  if (operation == "&") return a & b;
  if (operation == "<<") return u << (v % 64);
  if (operation == ">>") return a >> (v % 64);
  if (operation == "+") return u + v;
  if (operation == "-") return u - v;
  if (operation == "*") return u * v;
  if (b == 0) return {};
  if (b == -1) return operation == "/" ? 0 - u : 0;
  return operation == "/" ? a / b : a % b;
}

class Evaluator {
 public:
  Evaluator(std::span<const Token> tokens, Report& report) : at_(tokens.begin()), report_(report) {}

  bool whole_line() {
    const Token& first = *at_;
    const Value value = choice();
    if (!at_->is_end()) fail("an operator");
    if (!value) throw StatementError(first, "this condition divides by zero");
    return value != 0;
  }

 private:
  [[noreturn]] void fail(std::string_view wanted) const {
    throw StatementError(*at_, fmt::format("expected {}, not {}", wanted, quoted(*at_)));
  }

  bool accept(std::string_view symbol) {
    if (!at_->is(symbol)) return false;
    ++at_;
    return true;
  }

  Value choice() {
    const Nesting nesting(depth_, report_, *at_);
    const Value test = binary(1);
    if (!accept("?")) return test;
    const Value if_true = choice();
    if (!accept(":")) fail("':'");
    const Value if_false = choice();
    if (!test) return {};
    return test != 0 ? if_true : if_false;
  }

  Value binary(int loosest) {
    Value left = unary();
    while (precedence(*at_) >= loosest) {
      const Token& operation = *at_++;
      left = apply(operation.text, left, binary(precedence(operation) + 1));
    }
    return left;
  }

  Value unary() {
    const Nesting nesting(depth_, report_, *at_);
    if (accept("!")) return apply("==", 0, unary());
    if (accept("-")) return apply("-", 0, unary());
    if (accept("~")) return apply("^", -1, unary());
    if (accept("+")) return unary();
    if (accept("(")) {
      const Value value = choice();
      if (!accept(")")) fail("')'");
      return value;
    }
    // As in C, a name that is no macro counts as zero.
    if (at_->kind == Token::Kind::word) return (at_++)->text == "true";
    const std::string digits(at_->text.substr(0, at_->text.find_last_not_of("uUlL") + 1));
    char* end = nullptr;
    errno = 0;
    const std::int64_t value = std::strtoll(digits.c_str(), &end, 0);
    if (at_->kind != Token::Kind::number || *end != '\0' || errno != 0) fail("a whole number");
    ++at_;
    return value;
  }

  std::span<const Token>::iterator at_;
  Report& report_;
  int depth_ = 0;
};

}  // namespace

bool evaluate_condition(std::span<const Token> tokens, Report& report) {
  return Evaluator(tokens, report).whole_line();
}

}  // namespace deckmesh::forbild
