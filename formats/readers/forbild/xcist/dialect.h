#pragma once

#include "formats/readers/forbild/entry.h"

// What sets XCIST's .pp phantoms apart from FORBILD's.
namespace deckmesh::forbild::xcist {

/// Whether an object has material='name'.
bool names_material(std::string_view text);

/// With # comments blanked out and quotes made double. Everything else keeps its place.
std::string in_forbild_syntax(std::string_view text);

/// Gives an object XCIST's defaults: water, a factor of 1 on its density, and 1 for each size among
/// `keys`. Throws StatementError for what XCIST does not have.
void fill_in(Entry& entry, std::string_view keys);

}  // namespace deckmesh::forbild::xcist
