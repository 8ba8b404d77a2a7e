#pragma once

#include "formats/readers/forbild/token_stream.h"
#include "kernel/units.h"
#include "kernel/vec3.h"

namespace deckmesh::forbild {

/// Reads and evaluates expressions. Angles are in degrees. Every result is finite; any fault throws
/// StatementError.
class Arithmetic {
 public:
  /// A number with a unit after it is converted to `unit`.
  Arithmetic(TokenStream& tokens, Report& report, Unit unit)
      : tokens_(tokens), report_(report), unit_(unit) {}

  /// It ends where the next token cannot continue it.
  double expression();
  /// Three expressions in parentheses.
  Vec3 vector();

  static bool is_function(const Token& token);

 private:
  double term();
  double factor();
  double primary();
  double number(const Token& token) const;
  double call(const Token& name);

  TokenStream& tokens_;
  Report& report_;
  Unit unit_;
  int depth_ = 0;
};

}  // namespace deckmesh::forbild
