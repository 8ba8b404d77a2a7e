#pragma once

#include <span>

#include "formats/readers/forbild/report.h"

namespace deckmesh::forbild {

/// The value of an #if line whose macros are expanded, in C's integer arithmetic. `tokens` close
/// with an end token. Throws StatementError.
bool evaluate_condition(std::span<const Token> tokens, Report& report);

}  // namespace deckmesh::forbild
