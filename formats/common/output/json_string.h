#pragma once

#include <fmt/format.h>

#include <string_view>

namespace deckmesh {

/// Adds `text` with its quotes. What is no UTF-8 is replaced.
void add_json_string(std::string_view text, fmt::memory_buffer& out);

}  // namespace deckmesh
