#pragma once

#include "formats/readers/lagrit/command.h"

namespace deckmesh::lagrit {

/// In the expression of one region.
inline constexpr std::size_t most_surfaces = 1'000'000;

/// Splits a file into commands. A quirk that belongs to no command goes straight to `diagnostics`.
std::vector<Command> split_commands(const SourceText& source, bool as_lagrit,
                                    Diagnostics& diagnostics);

/// Whether the word starts a command that defines geometry.
bool defines_geometry(std::string_view word);

}  // namespace deckmesh::lagrit
