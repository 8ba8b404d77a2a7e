#include "formats/readers/forbild/arithmetic.h"

#include <array>

#include "formats/common/input/numbers.h"
#include "kernel/geometry/angles.h"

namespace deckmesh::forbild {
namespace {

struct Function {
  std::string_view name;
  double (*apply)(double);
};

constexpr auto functions = std::to_array<Function>({
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"sin", sin_degrees},
    {"cos", cos_degrees},
    {"tan", [](double x) { return sin_degrees(x) / cos_degrees(x); }},
    {"asin", [](double x) { return degrees(std::asin(x)); }},
    {"acos", [](double x) { return degrees(std::acos(x)); }},
    {"atan", [](double x) { return degrees(std::atan(x)); }},
    {"abs", [](double x) { return std::abs(x); }},
});

const Function* find_function(const Token& token) {
  const auto* found = std::ranges::find_if(
      functions, [&](const Function& function) { return token.is_keyword(function.name); });
  return found == functions.end() ? nullptr : found;
}

double finite(double value, const Token& operation) {
  if (std::isfinite(value)) return value;
  throw StatementError(operation, "the result is too large to be a finite number");
}

double in_unit(double value, const Unit& from, const Unit& to) {
  // Dividing by 10 is exact where multiplying by 0.1 is not.
  return from.in(to) < 1 ? value / to.in(from) : value * from.in(to);
}

}  // namespace

bool Arithmetic::is_function(const Token& token) {
  return find_function(token) != nullptr;
}

double Arithmetic::expression() {
  double value = term();
  while (tokens_.peek().is("+") || tokens_.peek().is("-")) {
    const Token operation = tokens_.take();
    value = finite(operation.is("+") ? value + term() : value - term(), operation);
  }
  return value;
}

Vec3 Arithmetic::vector() {
  Vec3 result;
  for (int axis = 0; axis < 3; ++axis) {
    tokens_.expect(axis == 0 ? "(" : ",");
    result[axis] = expression();
  }
  tokens_.expect(")");
  return result;
}

double Arithmetic::term() {
  double value = factor();
  while (tokens_.peek().is("*") || tokens_.peek().is("/")) {
    const Token operation = tokens_.take();
    const double operand = factor();
    if (operation.is("/") && operand == 0) throw StatementError(operation, "division by zero");
    value = finite(operation.is("*") ? value * operand : value / operand, operation);
  }
  return value;
}

double Arithmetic::factor() {
  const Nesting nesting(depth_, report_, tokens_.peek());
  if (tokens_.accept("-")) return -factor();
  if (tokens_.accept("+")) return factor();
  const double value = primary();
  for (const Unit& unit : {millimetre, centimetre}) {
    if (tokens_.peek().is_keyword(unit.name))
      return finite(in_unit(value, unit, unit_), tokens_.take());
  }
  return value;
}

double Arithmetic::primary() {
  if (tokens_.accept("(")) {
    const double value = expression();
    tokens_.expect(")");
    return value;
  }
  if (tokens_.peek().kind == Token::Kind::number) return number(tokens_.take());
  if (tokens_.peek().kind != Token::Kind::word) tokens_.fail_expecting("a number");
  return call(tokens_.take());
}

double Arithmetic::number(const Token& token) const {
  const std::string_view text = token.text;
  if (const auto value = parse_number(text)) return *value;
  for (const Unit& unit : {millimetre, centimetre}) {
    const std::size_t digits = text.size() - std::min(text.size(), unit.name.size());
    const auto value = parse_number(text.substr(0, digits));
    if (value && same_word(text.substr(digits), unit.name)) {
      return finite(in_unit(*value, unit, unit_), token);
    }
  }
  throw StatementError(
      token, fmt::format("{} is not a finite number; one may end in mm or cm", quoted(token)));
}

double Arithmetic::call(const Token& name) {
  const Function* function = find_function(name);
  if (function == nullptr && tokens_.peek().is("(")) {
    std::vector<std::string_view> names(functions.size());
    std::ranges::transform(functions, names.begin(), &Function::name);
    throw StatementError(
        name, fmt::format("unknown function {}; there are {}", quoted(name), list_of(names)));
  }
  if (function == nullptr) {
    throw StatementError(name,
                         fmt::format("{} is not a number, and no #define or #Prototype gives it "
                                     "a value",
                                     quoted(name)));
  }
  tokens_.expect("(");
  const double argument = expression();
  tokens_.expect(")");
  const double value = function->apply(argument);
  if (!std::isfinite(value)) {
    throw StatementError(name,
                         fmt::format("{}({:g}) has no finite value", function->name, argument));
  }
  return value;
}

}  // namespace deckmesh::forbild
