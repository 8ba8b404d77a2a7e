#include "formats/common/output/json_string.h"

#include <nlohmann/json.hpp>

namespace deckmesh {

void add_json_string(std::string_view text, fmt::memory_buffer& out) {
  if (std::ranges::all_of(text,
                          [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
    out.push_back('"');
    out.append(text);
    out.push_back('"');
  } else {
    out.append(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }
}

}  // namespace deckmesh
