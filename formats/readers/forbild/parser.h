#pragma once

#include <functional>

#include "formats/readers/forbild/entry.h"
#include "formats/readers/forbild/token_stream.h"
#include "kernel/units.h"

namespace deckmesh::forbild {

/// Calls `visit` for each object and detector, in order. A StatementError, also from `visit`, goes
/// to `report`, and reading goes on with the next statement.
void parse(TokenStream& tokens, Unit unit, Report& report,
           const std::function<void(Entry&)>& visit);

}  // namespace deckmesh::forbild
